package org.mrip.controller.study;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.CoverageSpec;
import org.mrip.controller.eventloop.RunLog;
import org.mrip.controller.eventloop.RunOutcome;
import org.mrip.controller.journal.RunFolder;
import org.mrip.controller.report.CoverageResult;
import org.mrip.controller.report.CoverageTally;
import org.mrip.controller.runtime.RunObserver;
import org.mrip.controller.runtime.RunService;
import org.mrip.controller.stats.data.Proportion;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Figures;
import org.mrip.models.Truth;
import org.mrip.result.Estimand;
import org.mrip.result.MeasureResult;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

/**
 * Repeats a whole sequential run, and counts how often its intervals hold the true values.
 *
 * <p>Unless the number of runs is fixed, it follows Lee, Pawlikowski and McNickle: it waits for 200
 * intervals that miss, sets the short runs aside, and goes on until the F-distribution interval on
 * the coverage is as narrow as asked. Runs are counted in order, so one seed gives one answer on
 * any number of cores.
 */
public final class CoverageStudy {
  private static final int MIN_MISSES = 200;
  private static final int CHECK_EVERY = 50;

  /** Called for each run, in order, after it is counted. */
  public interface Listener {
    void counted(int run, Result result);
  }

  private final CoverageSpec spec;
  private final Map<String, Truth> truths;
  private final LongFunction<RunOutcome> runWithSeed;
  private final Map<Estimand, CoverageTally> tallies = new LinkedHashMap<>();
  private int runs;
  private long unmet;
  private long allCovered;
  private RunStatus status = RunStatus.UNMET;
  private @Nullable RunOutcome failure;

  /** Finds the simulator and the true values, and makes the folder, or throws {@link BadInput}. */
  public CoverageStudy(CoverageSpec spec, @Nullable Path folder, RunLog log) {
    this.spec = spec;
    runWithSeed = new RunService(RunObserver.NONE, log).repeater(spec.run(), spec.timing());
    truths = TrueValues.of(spec);
    if (folder != null) {
      RunFolder.prepareForResults(folder);
    }
  }

  /** Returns the seed of one run, with which {@code mrip run} repeats it. */
  public static long seed(long master, int run) {
    return new SplittableRandom(new SplittableRandom(master).nextLong() + run).nextLong() >>> 1;
  }

  /** Does the runs on all cores. It stops early if the thread is interrupted, or a run fails. */
  public void run(Listener listener) {
    try (OrderedExecutor<RunOutcome> outcomes =
        new OrderedExecutor<>(
            Runtime.getRuntime().availableProcessors(),
            spec.maxRuns(),
            run -> runWithSeed.apply(seed(spec.run().seed(), run)).withoutPlots())) {
      while (runs < spec.maxRuns() && status == RunStatus.UNMET) {
        RunOutcome outcome = outcomes.take();
        if (outcome.result().status() == RunStatus.FAILED) {
          failure = outcome;
          status = RunStatus.FAILED;
          return;
        }
        count(outcome.result());
        listener.counted(runs - 1, outcome.result());
        if (spec.precision() == 0
            ? runs == spec.maxRuns()
            : runs % CHECK_EVERY == 0 && isPrecise()) {
          status = RunStatus.CONVERGED;
        }
      }
    } catch (InterruptedException e) {
      status = RunStatus.INTERRUPTED;
    }
  }

  /** Returns the run that failed the study, if one did. */
  public Optional<RunOutcome> failure() {
    return Optional.ofNullable(failure);
  }

  public CoverageResult result() {
    return new CoverageResult(
        spec.run(),
        status,
        runs,
        unmet,
        new Proportion(allCovered, runs),
        List.copyOf(tallies.values()));
  }

  private void count(Result result) {
    boolean covered = true;
    for (MeasureResult measure : result.measures()) {
      Truth truth = truths.get(measure.name());
      if (truth != null) {
        tallies
            .computeIfAbsent(
                measure.estimand(),
                key -> new CoverageTally(key.name(), truth, spec.run().goals().target(key)))
            .add(measure);
        covered &= measure.contains(truth.mean());
      }
    }
    if (tallies.isEmpty()
        || !tallies.keySet().stream()
            .map(Estimand::name)
            .toList()
            .containsAll(spec.givenTruths().keySet())) {
      throw new BadInput(
          "--truth NAME=VALUE must name measures of the run, which are: "
              + Figures.list(result.measures().stream().map(MeasureResult::name).toList()));
    }
    runs++;
    allCovered += covered ? 1 : 0;
    unmet += result.status() == RunStatus.CONVERGED ? 0 : 1;
  }

  private boolean isPrecise() {
    return tallies.values().stream()
        .allMatch(
            tally ->
                tally.misses() >= MIN_MISSES && tally.filtered().halfWidth() <= spec.precision());
  }
}
