package org.mrip.controller.stats.interval;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.Sample;

/**
 * Replication and deletion: one mean per engine, and ȳ ± t s/√k with k − 1 degrees of freedom.
 *
 * <p>Engines of unequal lengths nᵢ are weighted by length: Var(ȳ) = Σ nᵢ (yᵢ − ȳ)² / ((k − 1) Σ
 * nᵢ), which is exact when Var(yᵢ) is in proportion to 1/nᵢ.
 */
final class ReplicationMeans implements Estimator {
  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    long[] counts = sample.engineCounts();
    int engines = 0;
    double sum = 0;
    for (int e = 0; e < counts.length; e++) {
      if (counts[e] > 0) {
        engines++;
        sum +=
            Math.pow(sample.weightedDeviation(e), 2) * (double) sample.count() / (double) counts[e];
      }
    }
    return engines < 2
        ? null
        : Interval.student(sample, sum / (engines - 1), engines - 1, confidence);
  }

  @Override
  public String reasonForNoInterval() {
    return "the method needs two or more engines or files";
  }
}
