package org.mrip.api;

import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;
import org.mrip.engine.Model;

/** Small models for tests. */
public final class Processes {
  private Processes() {}

  /** Gives observation i from a random stream. */
  public interface Source {
    double value(long i, RandomGenerator random);
  }

  /**
   * Makes an experiment on independent values of the measure x, with 4 engines and a fixed seed.
   */
  public static Experiment of(Source source) {
    return on(engine -> observe(engine, source, Long.MAX_VALUE));
  }

  public static Experiment on(Model model) {
    return Experiment.of(model).engines(4).seed(21);
  }

  public static void observe(Engine engine, Source source, long count) {
    Measure x = engine.measure("x");
    RandomGenerator random = engine.random("x");
    for (long i = 1; i <= count && engine.running(); i++) {
      engine.regenerate();
      x.observe(source.value(i, random));
    }
  }

  /** Makes an experiment on A = 10 + Z and a second measure B. */
  public static Experiment pair(Source b) {
    return on(
        engine -> {
          Measure first = engine.measure("A");
          Measure second = engine.measure("B");
          RandomGenerator random = engine.random("both");
          for (long i = 1; engine.running(); i++) {
            engine.regenerate();
            first.observe(10 + random.nextGaussian());
            second.observe(b.value(i, random));
          }
        });
  }
}
