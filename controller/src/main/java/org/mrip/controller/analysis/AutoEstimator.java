package org.mrip.controller.analysis;

import org.jspecify.annotations.Nullable;

/** The default interval. */
final class AutoEstimator implements Estimator {
  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    if (sample.mostBatches() < Spread.FEWEST_BATCHES) {
      return null;
    }
    Spread spread = Spread.of(sample);
    double t = Critical.student(confidence, spread.freedom());
    double side = t + Math.abs(spread.skewness()) * (2 * t * t + 1) / 6;
    return Interval.around(sample.mean(), side * Math.sqrt(spread.variance()), sample.count());
  }
}
