package org.mrip.controller.stats.stopping;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.CriticalValues;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.data.VarianceEstimate;
import org.mrip.controller.stats.interval.Interval;

/**
 * Decides whether an interval is valid yet, and how narrow it may be.
 *
 * <p>A sequential run stops when its variance estimate is low, and for skewed data its mean is then
 * low too. The guard answers in two ways: it waits until the run is long relative to the
 * correlation time, and it widens the interval by amounts that vanish as the run grows. The
 * constants were fitted by simulation; docs/coverage.md says on what.
 */
public final class Guard {
  /** The default minimum run length, which gives a slow change of regime a chance to show. */
  public static final int MIN_RUN_LENGTH = 5000;

  public static final int MIN_OBSERVATIONS = 500;

  /** Replications are known to be independent, so fewer of them suffice. */
  public static final int MIN_REPLICATIONS = 100;

  /** The minimum run length in correlation times: of all engines together, and of each. */
  private static final double MIN_CORRELATION_TIMES = 100;

  private static final double MIN_CORRELATION_TIMES_PER_ENGINE = 12;

  /** The minimum effective number of independent observations, for data as skewed as a queue's. */
  private static final double EFFECTIVE_IF_SKEWED = 250;

  private static final double MIN_DEGREES_OF_FREEDOM = 6;

  /** The widening when the run has exactly the minimum length. */
  private static final double WIDENING_FOR_CORRELATION = 0.07;

  /** The widening, at 95%, when skewed data has exactly the minimum effective size. */
  private static final double WIDENING_FOR_SKEW = 0.3;

  private static final double Z_95 = 1.96;

  /** One engine must run this many times its warm-up, in case that was a regime that comes back. */
  private static final double WARMUPS = 10;

  private Guard() {}

  /** Returns a failure if the sample is too small for a {@link VarianceEstimate}, or else null. */
  static @Nullable GuardFailure checkSize(Sample sample) {
    int min = sample.isIndependent() ? MIN_REPLICATIONS : MIN_OBSERVATIONS;
    double progress =
        Math.min(
            (double) sample.count() / min,
            (double) sample.maxBatches() / VarianceEstimate.MIN_BATCHES);
    return progress >= 1
        ? null
        : new GuardFailure(
            GuardFailure.Cause.TOO_FEW,
            progress,
            "a valid interval needs at least " + min + " observations");
  }

  /** Returns the first test that the sample fails, or null if it passes all. */
  static @Nullable GuardFailure check(Sample sample, VarianceEstimate estimate) {
    double overall = overall(sample, estimate);
    double perEngine = perEngine(sample, estimate);
    double tail =
        Math.min(
            estimate.degreesOfFreedom() / MIN_DEGREES_OF_FREEDOM,
            1 / (estimate.skewnessPenalty() * EFFECTIVE_IF_SKEWED));
    if (overall < 1 && overall <= perEngine) {
      return new GuardFailure(
          GuardFailure.Cause.CORRELATION,
          overall,
          "the run is too short for how strongly its observations are correlated");
    }
    if (perEngine < 1) {
      return new GuardFailure(
          GuardFailure.Cause.SHORT_ENGINES,
          perEngine,
          "each engine's run is too short for how strongly its observations are correlated");
    }
    return tail >= 1
        ? null
        : new GuardFailure(
            GuardFailure.Cause.TAIL,
            tail,
            "a few rare or extreme parts of the run dominate the estimate");
  }

  /**
   * Whether the run has gone on long enough after a detected warm-up to stop by itself. The more
   * engines show a transient, the less likely it is to be chance.
   */
  static boolean confirms(Sample sample, long cut) {
    double length = sample.typicalRunLength();
    return length * Math.sqrt((double) sample.count() / length) >= WARMUPS * (double) cut;
  }

  /**
   * Widens an interval to allow for sequential stopping. An interval narrower than Student's
   * interval on the guard's own variance estimate is first extended to that.
   */
  static Interval widen(
      Interval interval, Sample sample, VarianceEstimate estimate, double confidence) {
    double minSide =
        CriticalValues.student(confidence, estimate.degreesOfFreedom())
            * Math.sqrt(estimate.variance());
    double forCorrelation =
        WIDENING_FOR_CORRELATION / Math.min(overall(sample, estimate), perEngine(sample, estimate));
    // Skew shifts a quantile in proportion to z², so higher levels need more.
    double z = CriticalValues.normal(confidence) / Z_95;
    double forSkew = WIDENING_FOR_SKEW * EFFECTIVE_IF_SKEWED * estimate.skewnessPenalty() * z * z;
    return interval.widened(minSide, 1 + forCorrelation + forSkew);
  }

  private static double overall(Sample sample, VarianceEstimate estimate) {
    return (double) sample.count() / estimate.correlationTime() / MIN_CORRELATION_TIMES;
  }

  private static double perEngine(Sample sample, VarianceEstimate estimate) {
    return sample.typicalRunLength()
        / estimate.correlationTime()
        / MIN_CORRELATION_TIMES_PER_ENGINE;
  }
}
