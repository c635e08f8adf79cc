package org.mrip.controller.stats.interval;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.Moments;
import org.mrip.controller.stats.data.Sample;

/**
 * Schruben's standardized time series intervals, from b batches of m points. Within a batch let
 * S(k) = k (ȳₘ − ȳₖ), which tends to a Brownian bridge when scaled. Each batch gives an estimate of
 * the variance constant:
 *
 * <ul>
 *   <li>from its sum, 12 (Σ S(k))² / (m³ − m), with 1 degree of freedom;
 *   <li>from its maximum S at K, m S² / (3K (m − K)), with 3.
 * </ul>
 *
 * <p>The maximum departs from the paper in two ways. First, the series is negated if its first
 * batch mean is below the grand mean, so that −x gets the mirror image of the interval of x.
 * Second, S is known only at block edges, so 0.5826 of a block's standard deviation is added to its
 * maximum (Siegmund 1979), less the same correction for single observations.
 *
 * <p>Source: Schruben (1983), Operations Research 31(6).
 */
final class StandardizedSeries implements Estimator {
  enum Kind {
    SUM,
    MAXIMUM
  }

  private static final int MAX_POINTS = 1024;
  private static final int MIN_BATCH_SIZE = 6;
  private static final double OVERSHOOT = 0.5826;

  private final Kind kind;
  private final int batches;

  StandardizedSeries(Kind kind, MethodSettings settings) {
    this.kind = kind;
    batches = settings.count("batches", 10, kind == Kind.SUM ? 1 : 2, 20);
  }

  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    long size = sample.batchSizeFor(MAX_POINTS);
    double[] x = Moments.centred(sample.batchMeansOfSize(size));
    int m = x.length / batches;
    if (m < MIN_BATCH_SIZE) {
      return null;
    }
    double sign = Moments.mean(Arrays.copyOf(x, m)) < 0 ? -1 : 1;
    double overshoot =
        OVERSHOOT * Math.sqrt(Moments.meanSquare(x)) * (1 - 1 / Math.sqrt((double) size));
    double total = 0;
    for (int b = 0; b < batches; b++) {
      double[] bridge = Moments.centred(Arrays.copyOfRange(x, b * m, (b + 1) * m));
      bridge[0] *= -sign;
      for (int k = 1; k < m; k++) {
        bridge[k] = bridge[k - 1] - sign * bridge[k];
      }
      total += kind == Kind.SUM ? fromSum(bridge) : fromMaximum(bridge, overshoot);
    }
    return Interval.student(
        sample,
        total / batches * (double) size / (double) sample.count(),
        (kind == Kind.SUM ? 1 : 3) * batches,
        confidence);
  }

  private static double fromSum(double[] bridge) {
    double m = bridge.length;
    return 12 * Math.pow(m * Moments.mean(bridge), 2) / (m * m * m - m);
  }

  private static double fromMaximum(double[] bridge, double overshoot) {
    int m = bridge.length;
    int argMax = 1;
    for (int k = 2; k < m; k++) {
      argMax = bridge[k - 1] > bridge[argMax - 1] ? k : argMax;
    }
    return m
        * Math.pow(Math.max(0, bridge[argMax - 1] + overshoot), 2)
        / (3.0 * argMax * (m - argMax));
  }
}
