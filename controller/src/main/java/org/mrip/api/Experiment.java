package org.mrip.api;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Supplier;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.eventloop.RunListener;
import org.mrip.controller.eventloop.RunLoop;
import org.mrip.controller.eventloop.RunOutcome;
import org.mrip.controller.launch.Fleets;
import org.mrip.controller.launch.ModelLoader;
import org.mrip.controller.launch.ThreadLauncher;
import org.mrip.engine.Model;
import org.mrip.result.Result;

/**
 * A run of a model in this JVM, one thread an engine.
 *
 * <pre>{@code
 * Result result = Experiment.of(MyQueue::run).set("load", 0.8).precision(0.01).seed(7).run();
 * double wait = result.measure("wait").estimate();
 * }</pre>
 *
 * <p>Each setter stands for the option of {@code mrip run} with its name, has the same default, and
 * returns this experiment. Values are checked when it runs. Not thread-safe.
 */
public final class Experiment {
  private final Function<RunSpec, Supplier<Model>> models;
  private final OptionValues options = new OptionValues();

  private Experiment(Function<RunSpec, Supplier<Model>> models) {
    this.models = models;
  }

  /**
   * Makes an experiment on a model. Every engine calls this one instance, each on its own thread.
   */
  public static Experiment of(Model model) {
    return new Experiment(spec -> () -> model);
  }

  /** Makes an experiment on a built-in model, such as {@code mm1}. */
  public static Experiment of(String model) {
    return new Experiment(spec -> ModelLoader.find(model, Path.of(""), "", spec.parameters()));
  }

  /** Sets the number of engines. */
  public Experiment engines(int count) {
    return with("engines", count);
  }

  /** Sets the half-width wanted, over the estimate's magnitude: 0.05 for ±5%. */
  public Experiment precision(double fraction) {
    return with("precision", fraction);
  }

  /** Sets the half-width wanted, in the measure's units. */
  public Experiment absolute(double halfWidth) {
    return with("absolute", halfWidth);
  }

  /** Sets the confidence level: 0.95 for 95%. */
  public Experiment confidence(double level) {
    return with("confidence", level);
  }

  /** Makes the confidence level hold for all measures at once. */
  public Experiment joint() {
    return with("joint", true);
  }

  /** Sets the interval estimator, as in {@code spectral} or {@code spectral:degree=1}. */
  public Experiment method(String method) {
    return with("method", method);
  }

  /** Sets the warm-up: {@code auto}, {@code schruben}, {@code mser}, {@code none} or a count. */
  public Experiment warmup(String warmup) {
    return with("warmup", warmup);
  }

  /** Turns the guard on or off. */
  public Experiment guard(boolean on) {
    return with("guard", on);
  }

  /** Sets the pace: {@code lockstep} or {@code free}. */
  public Experiment pace(String pace) {
    return with("pace", pace);
  }

  /**
   * Makes each replication give one value a measure; see {@link org.mrip.engine.Engine#running}.
   */
  public Experiment terminating() {
    return with("terminating", true);
  }

  /** Sets the master seed. */
  public Experiment seed(long seed) {
    return with("seed", seed);
  }

  /** Adds a measure that counts, as in {@code wait} or {@code wait:precision=1%}. */
  public Experiment measure(String measure) {
    options.add("measure", measure);
    return this;
  }

  /** Sets a parameter of the model. */
  public Experiment set(String parameter, Object value) {
    options.add("set", parameter + "=" + value);
    return this;
  }

  /** Sets the fewest observations of each measure. */
  public Experiment minObservations(long count) {
    return with("min-observations", count);
  }

  /** Sets the most observations of any measure. */
  public Experiment maxObservations(long count) {
    return with("max-observations", count);
  }

  /** Sets the longest that the run may take. */
  public Experiment maxTime(Duration time) {
    return with("max-time", time.toMillis() + "ms");
  }

  /** Sets the observations after which a measure that cannot progress is given up. */
  public Experiment patience(long count) {
    return with("patience", count);
  }

  /**
   * Runs the experiment on the calling thread. To interrupt that thread stops it early.
   *
   * @return the result, whose status says whether the targets were met
   * @throws IllegalArgumentException if a setting is wrong
   * @throws ExperimentException if the run fails
   */
  public Result run() {
    RunSpec spec = RunSpec.parse(options);
    Supplier<Model> made = models.apply(spec);
    RunLoop loop = new RunLoop(spec, RunListener.NONE);
    RunOutcome outcome =
        loop.run(Fleets.of(options, loop.context(), context -> new ThreadLauncher(made, context)));
    String error = outcome.result().error();
    if (error != null) {
      throw outcome.usageError()
          ? new IllegalArgumentException(error)
          : new ExperimentException(error, outcome.cause());
    }
    return outcome.result();
  }

  private Experiment with(String option, Object value) {
    options.set(option, value);
    return this;
  }
}
