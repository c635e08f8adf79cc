package org.mrip.controller.study;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.eventloop.RunOutcome;
import org.mrip.controller.report.CoverageTally;
import org.mrip.controller.stats.data.Proportion;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Figures;
import org.mrip.models.Truth;
import org.mrip.result.MeasureResult;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

/**
 * Repeats a whole sequential experiment, and counts how often its intervals hold the truth.
 *
 * <p>Unless the number of runs is fixed, it follows Lee, Pawlikowski and McNickle: it waits for 200
 * bad intervals, sets the short runs aside, and goes on until the F-distribution interval on the
 * coverage is as narrow as asked. Runs are counted in order, so one seed gives one answer on any
 * number of cores.
 */
public final class CoverageStudy {
  public static final int MOST_RUNS = 1_000_000;
  private static final int BAD_INTERVALS = 200;
  private static final int CHECK_EVERY = 50;

  /**
   * How long a study goes on.
   *
   * @param runs the most runs
   * @param precision the half-width on the coverage at which it ends sooner, or 0 for none
   */
  public record Length(int runs, double precision) {}

  /** Hears of each run, in order, once it is counted. */
  public interface Listener {
    void counted(int run, Result result);
  }

  private final RunSpec spec;
  private final Map<String, Truth> truths;
  private final Set<String> required;
  private final Map<String, CoverageTally> tallies = new LinkedHashMap<>();
  private int runs;
  private long unmet;
  private long allCovered;
  private RunStatus status = RunStatus.UNMET;
  private @Nullable RunOutcome failure;

  /** Makes a study. The truths that are {@code required} must each belong to a measure. */
  public CoverageStudy(RunSpec spec, Map<String, Truth> truths, Set<String> required) {
    this.spec = spec;
    this.truths = truths;
    this.required = required;
  }

  /** Returns the seed of one run, with which {@code mrip run} repeats it. */
  public static long seed(long master, int run) {
    return new SplittableRandom(new SplittableRandom(master).nextLong() + run).nextLong() >>> 1;
  }

  /** Does the runs on all cores. To interrupt the thread stops it early. */
  public void run(Length length, Function<RunSpec, RunOutcome> experiment, Listener listener) {
    try (OrderedExecutor<RunOutcome> outcomes =
        new OrderedExecutor<>(
            Runtime.getRuntime().availableProcessors(),
            length.runs,
            run -> experiment.apply(spec.withSeed(seed(spec.seed(), run))).summarised())) {
      while (runs < length.runs && status == RunStatus.UNMET) {
        RunOutcome outcome = outcomes.take();
        if (outcome.result().status() == RunStatus.FAILED) {
          failure = outcome;
          status = RunStatus.FAILED;
          return;
        }
        count(outcome.result());
        listener.counted(runs - 1, outcome.result());
        if (length.precision == 0
            ? runs == length.runs
            : runs % CHECK_EVERY == 0 && isPrecise(length.precision)) {
          status = RunStatus.CONVERGED;
        }
      }
    } catch (InterruptedException e) {
      status = RunStatus.INTERRUPTED;
    }
  }

  public RunSpec spec() {
    return spec;
  }

  public RunStatus status() {
    return status;
  }

  /** Returns the run that failed the study, if one did. */
  public @Nullable RunOutcome failure() {
    return failure;
  }

  public int runs() {
    return runs;
  }

  /** Returns how many runs ended with some target unmet. */
  public long unmet() {
    return unmet;
  }

  /** Returns how often the intervals of all measures held their truths at once. */
  public Proportion jointCoverage() {
    return new Proportion(allCovered, runs);
  }

  public List<CoverageTally> tallies() {
    return List.copyOf(tallies.values());
  }

  private void count(Result result) {
    boolean covered = true;
    for (MeasureResult measure : result.measures()) {
      Truth truth = truths.get(measure.name());
      if (truth != null) {
        tallies
            .computeIfAbsent(
                measure.name(), name -> new CoverageTally(name, truth, spec.target(name)))
            .add(measure);
        covered &= measure.contains(truth.mean());
      }
    }
    if (tallies.isEmpty() || !tallies.keySet().containsAll(required)) {
      throw new BadInput(
          "--truth NAME=VALUE must name measures of the run, which are: "
              + Figures.list(result.measures().stream().map(MeasureResult::name).toList()));
    }
    runs++;
    allCovered += covered ? 1 : 0;
    unmet += result.status() == RunStatus.CONVERGED ? 0 : 1;
  }

  private boolean isPrecise(double precision) {
    return tallies.values().stream()
        .allMatch(
            tally -> tally.misses() >= BAD_INTERVALS && tally.filtered().halfWidth() <= precision);
  }
}
