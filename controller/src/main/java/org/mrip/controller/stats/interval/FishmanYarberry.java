package org.mrip.controller.stats.interval;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.CriticalValues;
import org.mrip.controller.stats.data.Moments;
import org.mrip.controller.stats.data.Sample;

/**
 * Fishman and Yarberry's LBATCH and ABATCH rules for the number of batches k.
 *
 * <p>Each time that the sample doubles, von Neumann's one-sided test at 0.1 reviews the k batch
 * means. If it finds correlation, k stays and the batches double. If not, k and the batches both
 * grow by √2. LBATCH tests no more after its first pass, and ABATCH tests every time. The interval
 * is ȳ ± t s/√k on the whole sample.
 *
 * <p>The rules have no way to stop. They get the one that Steiger and Wilson gave them: start with
 * 1,536 observations, and step to n (H/H*)² while the half-width H is wider than H*.
 *
 * <p>Source: Fishman and Yarberry (1997), INFORMS Journal on Computing 9(3).
 */
final class FishmanYarberry implements Estimator {
  enum Kind {
    LBATCH,
    ABATCH
  }

  private static final int FIRST_SAMPLE = 1536;

  /** The two-sided level with the same critical value as a one-sided test at 0.1. */
  private static final double TEST_LEVEL = 0.8;

  private final Kind kind;
  private double batches;
  private double reviewed;
  private boolean passed;

  FishmanYarberry(Kind kind, MethodSettings settings) {
    this.kind = kind;
    batches = settings.count("batches", 12, 8, 64);
    reviewed = batches;
  }

  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    for (; 2 * reviewed <= (double) sample.count(); reviewed *= 2) {
      int k = (int) Math.min((double) Math.round(batches), reviewed / (double) sample.unit());
      if (k > 2 && !(passed && kind == Kind.LBATCH)) {
        passed =
            Moments.vonNeumann(sample.batches(reviewed / k, k))
                <= CriticalValues.normal(TEST_LEVEL);
      }
      batches *= passed ? Math.sqrt(2) : 1;
    }
    int k = (int) Math.min(Math.round(batches), sample.mostBatches());
    if (sample.count() < FIRST_SAMPLE || k < 2) {
      return null;
    }
    return Interval.student(sample, Moments.variance(sample.split(k)) / k, k - 1, confidence)
        .with("batches", k);
  }

  @Override
  public double nextSize(Sample sample, @Nullable Interval interval, double wanted) {
    return interval == null ? FIRST_SAMPLE : interval.sizeFor(wanted);
  }

  @Override
  public boolean handlesWarmup() {
    return true;
  }
}
