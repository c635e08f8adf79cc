package org.mrip.controller.stats.interval;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.Moments;
import org.mrip.controller.stats.data.Sample;

/**
 * Schruben's standardized time series intervals, from b batches of m points. Within a batch let
 * S(k) = k (ȳₘ − ȳₖ), which is near a Brownian bridge. Each batch gives an estimate of the variance
 * constant:
 *
 * <ul>
 *   <li>from its sum, 12 (Σ S(k))² / (m³ − m), with 1 degree of freedom;
 *   <li>from its maximum S at K, m S² / (3K (m − K)), with 3.
 * </ul>
 *
 * <p>Two departures concern the maximum. A bridge and its mirror image have one distribution, so
 * the series is first turned to make its first batch mean the higher, and −x then gets the interval
 * of x. And blocks hide the top between their edges, so 0.5826 of a block's deviation is added
 * (Siegmund 1979), less the part that single observations would have hidden too.
 *
 * <p>Source: Schruben (1983), Operations Research 31(6).
 */
final class StandardizedSeries implements Estimator {
  enum Kind {
    SUM,
    MAXIMUM
  }

  private static final int MOST_POINTS = 1024;
  private static final int SHORTEST_BATCH = 6;
  private static final double OVERSHOOT = 0.5826;

  private final Kind kind;
  private final int batches;

  StandardizedSeries(Kind kind, MethodSettings settings) {
    this.kind = kind;
    batches = settings.count("batches", 10, kind == Kind.SUM ? 1 : 2, 20);
  }

  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    long size = sample.sizeFor(MOST_POINTS);
    double[] x = Moments.centred(sample.batchesOf(size));
    int m = x.length / batches;
    if (m < SHORTEST_BATCH) {
      return null;
    }
    double turn = Moments.mean(Arrays.copyOf(x, m)) < 0 ? -1 : 1;
    double hidden =
        OVERSHOOT * Math.sqrt(Moments.meanSquare(x)) * (1 - 1 / Math.sqrt((double) size));
    double total = 0;
    for (int b = 0; b < batches; b++) {
      double[] bridge = Moments.centred(Arrays.copyOfRange(x, b * m, (b + 1) * m));
      bridge[0] *= -turn;
      for (int k = 1; k < m; k++) {
        bridge[k] = bridge[k - 1] - turn * bridge[k];
      }
      total += kind == Kind.SUM ? fromSum(bridge) : fromMaximum(bridge, hidden);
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

  private static double fromMaximum(double[] bridge, double hidden) {
    int m = bridge.length;
    int top = 1;
    for (int k = 2; k < m; k++) {
      top = bridge[k - 1] > bridge[top - 1] ? k : top;
    }
    return m * Math.pow(Math.max(0, bridge[top - 1] + hidden), 2) / (3.0 * top * (m - top));
  }
}
