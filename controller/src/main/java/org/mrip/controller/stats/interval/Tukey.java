package org.mrip.controller.stats.interval;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.Moments;
import org.mrip.controller.stats.data.Sample;

/**
 * The lag-window estimator: Var(mean) = (C₀ + 2 Σ w(s) Cₛ) / (n − l), over s = 1..l − 1, with
 * Tukey's window w(s) = (1 + cos(πs/l))/2 and 1.33 n/l degrees of freedom.
 *
 * <p>The default is l = n/20. A fixed l would keep its bias however long the run; this one outgrows
 * any correlation time, and more than its 26 degrees of freedom would gain little (Schmeiser 1982).
 * The window can give a negative variance, and then the interval is that of independent points.
 *
 * <p>Source: Marks, "Further investigation into spectral analysis for confidence intervals in
 * steady state simulations", equations 2 to 4.
 */
final class Tukey implements Estimator {
  private static final int MAX_POINTS = 1024;
  private static final double DEGREES_OF_FREEDOM_FACTOR = 1.33;
  private static final double DEFAULT_SHARE = 0.05;

  private final double lags;
  private final double share;

  Tukey(MethodSettings settings) {
    lags = settings.positive("lags", 0);
    share = Math.min(0.5, settings.positive("share", DEFAULT_SHARE));
  }

  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    long size = sample.batchSizeFor(MAX_POINTS);
    double[] x = Moments.centred(sample.batchMeansOfSize(size));
    int n = x.length;
    long l = lags > 0 ? Math.max(1, Math.round(lags / (double) size)) : Math.round(share * n);
    if (2 * l > n || (lags == 0 && l < 2)) {
      return null;
    }
    double sum = Moments.meanSquare(x);
    for (int s = 1; s < l; s++) {
      sum += (1 + StrictMath.cos(Math.PI * s / (double) l)) * Moments.covariance(x, s);
    }
    double variance = (sum > 0 ? sum : Moments.meanSquare(x)) / (double) (n - l);
    return Interval.student(
            sample,
            variance * n * (double) size / (double) sample.count(),
            DEGREES_OF_FREEDOM_FACTOR * n / (double) l,
            confidence)
        .with("lags", l * size);
  }
}
