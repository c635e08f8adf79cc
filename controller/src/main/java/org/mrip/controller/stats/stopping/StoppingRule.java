package org.mrip.controller.stats.stopping;

import java.util.List;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.stats.data.VarianceEstimate;
import org.mrip.controller.stats.interval.Estimator;
import org.mrip.controller.stats.interval.Interval;
import org.mrip.controller.stats.warmup.AutoWarmup;
import org.mrip.controller.stats.warmup.Warmup;
import org.mrip.controller.text.Figures;

/**
 * A stopping rule's three parts, for one measure of one run: the warm-up detector, the interval
 * estimator, and the guard.
 */
public final class StoppingRule {
  /** A coefficient of variation that a few roundings can cause. */
  private static final double ROUNDING = 1e-14;

  /** A coefficient of variation that rounding can cause in a difference of two large times. */
  private static final double CANCELLATION = 3e-10;

  /** A guard failure with at least this progress is marginal. */
  private static final double MARGINAL_PROGRESS = 0.5;

  private final Warmup warmup;
  private final Estimator estimator;
  private final boolean guarded;
  private final boolean independent;

  /** The count, warm-up included, before which the estimator takes no decision. */
  private double nextDecisionCount;

  /** Makes a rule. Observations that are {@code independent} have no warm-up. */
  public StoppingRule(Warmup warmup, Estimator estimator, boolean guarded, boolean independent) {
    this.independent = independent;
    boolean asPublished = !guarded && estimator.handlesWarmup() && warmup instanceof AutoWarmup;
    this.warmup = asPublished || independent ? new Warmup.Fixed(0) : warmup;
    this.estimator = estimator;
    this.guarded = guarded;
  }

  /**
   * Assesses all data so far. Each series must hold a block.
   *
   * @param passedRecently whether the measure has recently passed the guard, and the run is not
   *     waiting for it. The guard marginally rejects a valid interval at about 1% of checks; if
   *     this is true, such a failure only widens the interval.
   */
  public Assessment assess(
      List<Series> series, double confidence, Target target, boolean passedRecently) {
    Sample whole = independent ? Sample.of(series, 0).asIndependent() : Sample.of(series, 0);
    if (Double.isNaN(whole.mean())) {
      return new Assessment.Empty();
    }
    if (whole.count() > 1 && isConstant(whole, target)) {
      return new Assessment.Constant(whole.mean(), 0);
    }
    long cut = whole.count() > 1 ? warmup.cut(whole) : 0;
    Sample sample = whole.after(cut);
    if (cut == Warmup.NOT_OVER || Double.isNaN(sample.mean())) {
      GuardFailure tooFew = guarded ? Guard.checkSize(whole) : null;
      return new Assessment.Rejected(
          whole.mean(), 0, tooFew != null ? tooFew : unfinishedWarmup(whole, cut));
    }
    long discarded = whole.count() - sample.count();
    GuardFailure failure = guarded ? Guard.checkSize(sample) : null;
    if (failure == null && isConstant(sample, target)) {
      if (discarded < whole.count() / 10) {
        return new Assessment.Constant(sample.mean(), discarded);
      }
      failure =
          new GuardFailure(
              GuardFailure.Cause.TAIL, 0, "its values varied only at the start of the run");
    }
    // The estimator sees every sample, valid or not, so that its own tests run as published.
    Interval interval = isConstant(sample, target) ? null : estimator.estimate(sample, confidence);
    if (guarded && failure == null) {
      VarianceEstimate varianceEstimate = sample.varianceEstimate();
      failure = Guard.check(sample, varianceEstimate);
      if (failure != null && passedRecently) {
        // A variance that is high by chance would be mistaken for hidden correlation.
        varianceEstimate = varianceEstimate.withoutHidden();
        GuardFailure apparent = Guard.check(sample, varianceEstimate);
        failure = apparent == null || apparent.progress() >= MARGINAL_PROGRESS ? null : apparent;
      }
      interval =
          interval == null ? null : Guard.widen(interval, sample, varianceEstimate, confidence);
    }
    boolean due = (double) whole.count() >= nextDecisionCount;
    if (failure == null && due) {
      double size = estimator.nextSize(sample, interval, target.halfWidth(sample.mean()));
      nextDecisionCount = size > 0 ? size + (double) discarded : 0;
    }
    if (failure == null && interval != null) {
      return new Assessment.Valid(
          interval,
          cut,
          due && (!guarded || warmup instanceof Warmup.Fixed || Guard.confirms(sample, cut)));
    }
    if (failure == null) {
      failure = new GuardFailure(GuardFailure.Cause.TOO_FEW, 0.5, estimator.reasonForNoInterval());
    }
    return warmup instanceof Warmup.Fixed
        ? new Assessment.Rejected(sample.mean(), discarded, failure)
        : new Assessment.Rejected(whole.mean(), 0, failure);
  }

  /** Returns the count at which the estimator next decides whether to stop, or 0 for any count. */
  public double nextDecisionCount() {
    return nextDecisionCount;
  }

  private static GuardFailure unfinishedWarmup(Sample whole, long cut) {
    if (cut == Warmup.NOT_OVER) {
      return new GuardFailure(GuardFailure.Cause.WARMUP, 0, "the warm-up has not ended");
    }
    return new GuardFailure(
        GuardFailure.Cause.FIXED_WARMUP,
        whole.typicalRunLength() / (double) cut,
        "no engine is past the warm-up of " + Figures.count(cut, "observation"));
  }

  private static boolean isConstant(Sample sample, Target target) {
    double deviation = Math.sqrt(sample.variance());
    double size = Math.abs(sample.mean());
    // Variation that is large enough to matter to the target is never treated as rounding.
    return deviation
        <= Math.max(ROUNDING * size, Math.min(CANCELLATION * size, 1e-3 * target.halfWidth(size)));
  }
}
