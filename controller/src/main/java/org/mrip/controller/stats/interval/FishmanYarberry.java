package org.mrip.controller.stats.interval;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.CriticalValues;
import org.mrip.controller.stats.data.Moments;
import org.mrip.controller.stats.data.Sample;

/**
 * Fishman and Yarberry's LBATCH and ABATCH rules for the number of batches k.
 *
 * <p>Each time that the sample doubles, von Neumann's one-sided test at 0.1 reviews the k batch
 * means. If it finds correlation, k stays the same and the batch size doubles. If not, both grow by
 * √2. LBATCH tests no more after its first pass, and ABATCH tests every time. The interval is ȳ ± t
 * s/√k on the whole sample.
 *
 * <p>The paper has no stopping rule, so this uses the one in Steiger and Wilson's comparison: start
 * with 1,536 observations, and go on to n (H/H*)² while the half-width H exceeds the target H*.
 *
 * <p>Source: Fishman and Yarberry (1997), INFORMS Journal on Computing 9(3).
 */
final class FishmanYarberry implements Estimator {
  enum Kind {
    LBATCH,
    ABATCH
  }

  private static final int INITIAL_SAMPLE_SIZE = 1536;

  /** The two-sided level with the same critical value as a one-sided test at 0.1. */
  private static final double TEST_LEVEL = 0.8;

  private final Kind kind;
  private double batches;
  private double reviewSize;
  private boolean passed;

  FishmanYarberry(Kind kind, MethodSettings settings) {
    this.kind = kind;
    batches = settings.count("batches", 12, 8, 64);
    reviewSize = batches;
  }

  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    for (; 2 * reviewSize <= (double) sample.count(); reviewSize *= 2) {
      int k =
          (int) Math.min((double) Math.round(batches), reviewSize / (double) sample.blockSize());
      if (k > 2 && !(passed && kind == Kind.LBATCH)) {
        passed =
            Moments.vonNeumann(sample.firstBatchMeans(reviewSize / k, k))
                <= CriticalValues.normal(TEST_LEVEL);
      }
      batches *= passed ? Math.sqrt(2) : 1;
    }
    int k = (int) Math.min(Math.round(batches), sample.maxBatches());
    if (sample.count() < INITIAL_SAMPLE_SIZE || k < 2) {
      return null;
    }
    return Interval.student(sample, Moments.variance(sample.batchMeans(k)) / k, k - 1, confidence)
        .with("batches", k);
  }

  @Override
  public double nextSize(Sample sample, @Nullable Interval interval, double targetHalfWidth) {
    return interval == null ? INITIAL_SAMPLE_SIZE : interval.requiredSize(targetHalfWidth);
  }

  @Override
  public boolean handlesWarmup() {
    return true;
  }
}
