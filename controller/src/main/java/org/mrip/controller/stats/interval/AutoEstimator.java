package org.mrip.controller.stats.interval;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.CriticalValues;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.data.VarianceEstimate;

/**
 * The default interval: the mean ± (t + a (2t² + 1) + (20/3) a² t³) × its standard error.
 *
 * <p>Here t is Student's value at the {@link VarianceEstimate}'s degrees of freedom, and a is a
 * sixth of the magnitude of the mean's skewness. The bracket is the longer side of Willink's
 * skewness-adjusted interval, to second order in a. It is used on both sides, since the samples
 * that most underestimate the mean also underestimate the skewness.
 *
 * <p>Source: Willink (2005), Communications in Statistics: Theory and Methods 34(4).
 */
public final class AutoEstimator implements Estimator {
  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    if (sample.maxBatches() < VarianceEstimate.MIN_BATCHES) {
      return null;
    }
    double t = CriticalValues.student(confidence, sample.varianceEstimate().degreesOfFreedom());
    double a = Math.abs(sample.varianceEstimate().skewness()) / 6;
    double multiplier = t + a * (2 * t * t + 1) + 20.0 / 3 * a * a * t * t * t;
    return Interval.around(
        sample.mean(),
        multiplier * Math.sqrt(sample.varianceEstimate().variance()),
        sample.count());
  }
}
