package org.mrip.controller.stats.interval;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.Moments;
import org.mrip.controller.stats.data.Sample;

/**
 * Overlapping batch means. With ȳⱼ the mean of each m consecutive points out of n, Var(mean) = m Σ
 * (ȳⱼ − ȳ)² / ((n − m + 1)(n − m)), with 1.5 (n/m − 1) degrees of freedom. Batches slide by one
 * block.
 *
 * <p>Source: Meketon and Schmeiser (1984), Winter Simulation Conference.
 */
final class OverlappingBatchMeans implements Estimator {
  private static final int MAX_POINTS = 1024;
  private static final int MIN_BATCH_SIZE = 3;

  private final int batches;

  OverlappingBatchMeans(MethodSettings settings) {
    batches = settings.count("batches", 20, 2, 40);
  }

  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    long size = sample.batchSizeFor(MAX_POINTS);
    double[] x = Moments.centred(sample.batchMeansOfSize(size));
    int n = x.length;
    int m = n / batches;
    if (m < MIN_BATCH_SIZE) {
      return null;
    }
    double window = 0;
    double squares = 0;
    for (int i = 0; i < n; i++) {
      window += x[i] - (i >= m ? x[i - m] : 0);
      squares += i >= m - 1 ? window * window / m / m : 0;
    }
    double variance = m * squares / ((n - m + 1.0) * (n - m));
    return Interval.student(
        sample,
        variance * n * (double) size / (double) sample.count(),
        1.5 * ((double) n / m - 1),
        confidence);
  }
}
