package org.mrip.controller.stats.interval;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.CriticalValues;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.data.VarianceEstimate;

/**
 * The default interval: the mean ± t (1 + γ² (z⁴ + 2z² − 3)/18) × its standard error.
 *
 * <p>The standard error, the degrees of freedom of Student's t and the skewness γ of the mean come
 * from the {@link VarianceEstimate}, and z is the normal critical value. The factor is the skewness
 * term in the Edgeworth expansion for a two-sided interval on a Studentised mean.
 */
public final class AutoEstimator implements Estimator {
  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    if (!sample.canEstimateVariance()) {
      return sample.variance() == 0 ? Interval.around(sample.mean(), 0, sample.count()) : null;
    }
    VarianceEstimate estimate = sample.varianceEstimate();
    double z2 = Math.pow(CriticalValues.normal(confidence), 2);
    double forSkewness = Math.pow(estimate.skewness(), 2) * Math.max(0, z2 * z2 + 2 * z2 - 3) / 18;
    return Interval.student(sample, estimate.variance(), estimate.degreesOfFreedom(), confidence)
        .widened(0, 1 + forSkewness);
  }
}
