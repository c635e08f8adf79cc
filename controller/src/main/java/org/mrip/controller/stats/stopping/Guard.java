package org.mrip.controller.stats.stopping;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.CriticalValues;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.data.VarianceEstimate;
import org.mrip.controller.stats.interval.Interval;

/**
 * Says whether an interval can be believed yet, and how narrow it may be.
 *
 * <p>A sequential run stops when its variance estimate is low, and for skewed data its mean is then
 * low too. The guard answers in two ways: it waits until the run is long against the process's
 * memory, and it widens the interval by amounts that vanish as the run grows. The constants were
 * fitted by simulation; docs/coverage.md says on what.
 */
public final class Guard {
  /**
   * Unless the user says otherwise, a run lasts this long, to give a slow regime a chance to show.
   */
  public static final int SHORTEST_RUN = 5000;

  public static final int FEWEST_OBSERVATIONS = 500;

  /** Replications are known to be independent, so they need not be many enough to show that. */
  public static final int FEWEST_REPLICATIONS = 100;

  /** The least length in memories: of all engines together, and of each. */
  private static final double MEMORIES = 100;

  private static final double MEMORIES_PER_ENGINE = 12;

  /** The least effective number of independent observations, for data as skewed as a queue's. */
  private static final double EFFECTIVE_IF_SKEWED = 250;

  private static final double FEWEST_FREEDOM = 6;

  /** The widening when the run has just the least length in memories. */
  private static final double WIDENING_FOR_MEMORY = 0.07;

  /** The widening, at 95%, when skewed data has just its least effective number. */
  private static final double WIDENING_FOR_SKEW = 0.3;

  private static final double Z_95 = 1.96;

  /** One engine must run this many times its warm-up, in case that was a regime that comes back. */
  private static final double WARMUPS = 10;

  private Guard() {}

  /**
   * Returns the doubt about a sample too small to have a {@link VarianceEstimate}, or null if it
   * has one.
   */
  static @Nullable GuardFailure ofSize(Sample sample) {
    int fewest = sample.isIndependent() ? FEWEST_REPLICATIONS : FEWEST_OBSERVATIONS;
    double progress =
        Math.min(
            (double) sample.count() / fewest,
            (double) sample.mostBatches() / VarianceEstimate.FEWEST_BATCHES);
    return progress >= 1
        ? null
        : new GuardFailure(
            GuardFailure.Cause.TOO_FEW,
            progress,
            "an interval is not believed on fewer than " + fewest + " observations");
  }

  /** Returns the first doubt that applies, or null if none does. */
  static @Nullable GuardFailure of(Sample sample, VarianceEstimate varianceEstimate) {
    double overall = overall(sample, varianceEstimate);
    double perEngine = perEngine(sample, varianceEstimate);
    double tail =
        Math.min(
            varianceEstimate.degreesOfFreedom() / FEWEST_FREEDOM,
            1 / (varianceEstimate.skewnessPenalty() * EFFECTIVE_IF_SKEWED));
    if (overall < 1 && overall <= perEngine) {
      return new GuardFailure(
          GuardFailure.Cause.CORRELATION,
          overall,
          "the run is short against the time that the process takes to forget");
    }
    if (perEngine < 1) {
      return new GuardFailure(
          GuardFailure.Cause.SHORT_ENGINES,
          perEngine,
          "each engine's run is short against the time that the process takes to forget");
    }
    return tail >= 1
        ? null
        : new GuardFailure(
            GuardFailure.Cause.TAIL, tail, "a few rare or extreme stretches carry the estimate");
  }

  /**
   * Whether the run has gone on long enough after a detected warm-up to stop by itself. The more
   * engines show a start, the less likely it is to be chance.
   */
  static boolean confirms(Sample sample, long cut) {
    double length = sample.typicalLength();
    return length * Math.sqrt((double) sample.count() / length) >= WARMUPS * (double) cut;
  }

  /**
   * Widens an interval for the luck of stopping. One that is narrower than the guard's own estimate
   * of the spread supports is taken to be narrow by luck, and is first brought up to that.
   */
  static Interval widen(
      Interval interval, Sample sample, VarianceEstimate varianceEstimate, double confidence) {
    double least =
        CriticalValues.student(confidence, varianceEstimate.degreesOfFreedom())
            * Math.sqrt(varianceEstimate.variance());
    double forMemory =
        WIDENING_FOR_MEMORY
            / Math.min(overall(sample, varianceEstimate), perEngine(sample, varianceEstimate));
    // Skew shifts a quantile in proportion to z², so higher levels need more.
    double z = CriticalValues.normal(confidence) / Z_95;
    double forSkew =
        WIDENING_FOR_SKEW * EFFECTIVE_IF_SKEWED * varianceEstimate.skewnessPenalty() * z * z;
    return interval.widened(least, 1 + forMemory + forSkew);
  }

  private static double overall(Sample sample, VarianceEstimate varianceEstimate) {
    return (double) sample.count() / varianceEstimate.correlationTime() / MEMORIES;
  }

  private static double perEngine(Sample sample, VarianceEstimate varianceEstimate) {
    return sample.typicalLength() / varianceEstimate.correlationTime() / MEMORIES_PER_ENGINE;
  }
}
