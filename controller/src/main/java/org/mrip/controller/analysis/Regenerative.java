package org.mrip.controller.analysis;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The regenerative interval: r = ΣY / ΣN over whole cycles with sums Y and lengths N, and r ± t s /
 * (N̄ √n), where s² is the variance of Y − rN. What precedes an engine's first regeneration point
 * is left out, and no other warm-up is needed.
 *
 * <p>An unfinished last cycle is likely to be a long one, so leaving it out biases each engine, and
 * the bias does not shrink with their number. Every engine therefore steps back as far as the one
 * that has gone longest without regenerating, and completes the cycle that it was in there.
 *
 * <p>Source: Crane and Iglehart (1975); Meketon and Heidelberger (1982).
 */
final class Regenerative implements Estimator {
  private static final int FEWEST_CYCLES = 100;
  private static final int FEWEST_GROUPS = 10;

  private boolean marked;

  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    CycleSums sums = cycles(sample);
    int n = sums.groups();
    if (sums.cycles() < FEWEST_CYCLES || n < FEWEST_GROUPS) {
      return null;
    }
    double[] y = sums.sums();
    double[] w = sums.weights();
    double length = Moments.mean(w);
    if (!(length > 0)) {
      return null;
    }
    double ratio = Moments.mean(y) / length;
    double[] residuals = new double[n];
    Arrays.setAll(residuals, i -> (y[i] - ratio * w[i]) / length);
    double halfWidth =
        Critical.student(confidence, n - 1) * Math.sqrt(Moments.variance(residuals) / n);
    return Interval.around(sums.pivot() + ratio, halfWidth, sums.observations())
        .with("cycles", sums.cycles());
  }

  @Override
  public String need() {
    return marked
        ? "the method needs " + FEWEST_CYCLES + " regeneration cycles"
        : "no regeneration point has come; mark them with regenerate(), or use another --method";
  }

  @Override
  public boolean handlesWarmup() {
    return true;
  }

  @Override
  public boolean usesCycles() {
    return true;
  }

  private CycleSums cycles(Sample sample) {
    long lag = 0;
    for (Series s : sample.series()) {
      long last = CycleSums.lastMarked(s);
      if (last >= 0) {
        marked = true;
        lag = Math.max(lag, s.observations() - last);
      }
    }
    CycleSums sums = new CycleSums(sample.series(), sample.mean());
    for (Series s : sample.series()) {
      sums.add(s, s.observations() - lag);
    }
    return sums;
  }
}
