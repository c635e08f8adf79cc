package org.mrip.controller.stats.interval;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.CriticalValues;
import org.mrip.controller.stats.data.Moments;
import org.mrip.controller.stats.data.Sample;

/**
 * Non-overlapping batch means, with the batch size found as Pawlikowski does.
 *
 * <p>The size grows until, on 100 batch means, the jackknifed autocorrelations at lags 1 to 10 are
 * insignificant (0.01 each, 0.1 in all) at two sizes in a row. From then on the interval is ȳ ± t
 * s/√k from k = 25 batches that span the whole sample.
 *
 * <p>The setting {@code batches} fixes k and skips the test. With {@code gap}, each batch follows a
 * gap of that share of its size, which is left out of the estimate too.
 *
 * <p>Source: Pawlikowski (1990), ACM Computing Surveys 22(2), section 2.1.
 */
final class BatchMeans implements Estimator {
  private static final int TEST_BATCHES = 100;
  private static final int LAGS = 10;
  private static final double LEVEL_PER_LAG = 0.99;
  private static final int BATCHES = 25;
  private static final int INITIAL_BATCH_SIZE = 10;
  private static final double GROWTH = 1.25;

  private double nextTest = TEST_BATCHES * INITIAL_BATCH_SIZE;
  private final int batches;
  private final double gap;
  private int passes;

  BatchMeans(MethodSettings settings) {
    int fixed = settings.count("batches", 0, 2, 256);
    batches = fixed > 0 ? fixed : BATCHES;
    passes = fixed > 0 ? 2 : 0;
    gap = settings.positive("gap", 0);
  }

  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    if (passes < 2 && (double) sample.count() >= nextTest && sample.maxBatches() >= TEST_BATCHES) {
      double[] means =
          gap > 0 ? sample.spacedBatchMeans(TEST_BATCHES, gap) : sample.batchMeans(TEST_BATCHES);
      passes = sample.valuesCancel(means) || isUncorrelated(means) ? passes + 1 : 0;
      nextTest = GROWTH * (double) sample.count();
    }
    if (passes < 2 || sample.maxBatches() < batches * (gap > 0 ? Math.min(4, 1 + 1 / gap) : 1)) {
      return null;
    }
    if (gap == 0) {
      return Interval.student(
          sample, Moments.variance(sample.batchMeans(batches)) / batches, batches - 1, confidence);
    }
    double[] means = sample.spacedBatchMeans(batches, gap);
    return Interval.around(
        sample.mean() + Moments.mean(means),
        CriticalValues.student(confidence, batches - 1)
            * Math.sqrt(Moments.variance(means) / batches),
        Math.round((double) sample.count() / (1 + gap)));
  }

  @Override
  public String reasonForNoInterval() {
    return passes == 2
        ? Estimator.super.reasonForNoInterval()
        : "the batch means have not yet passed the independence test";
  }

  /** Returns 2 r − (r′ + r″)/2, where r′ and r″ are from the two halves. */
  static double jackknifedCorrelation(double[] x, int lag) {
    int half = x.length / 2;
    return 2 * correlation(x, 0, x.length, lag)
        - (correlation(x, 0, half, lag) + correlation(x, half, x.length, lag)) / 2;
  }

  private static boolean isUncorrelated(double[] batches) {
    double z = CriticalValues.normal(LEVEL_PER_LAG);
    double bartlett = 1; // Bartlett: k Var r(lag) = 1 + 2 Σ r² over the earlier lags.
    for (int lag = 1; lag <= LAGS; lag++) {
      double r = jackknifedCorrelation(batches, lag);
      if (Math.abs(r) > z * Math.sqrt(bartlett / batches.length)) {
        return false;
      }
      bartlett += 2 * r * r;
    }
    return true;
  }

  private static double correlation(double[] x, int from, int to, int lag) {
    int n = to - from;
    return Moments.correlation(Moments.centred(Arrays.copyOfRange(x, from, to)), lag)
        * n
        / (n - lag);
  }
}
