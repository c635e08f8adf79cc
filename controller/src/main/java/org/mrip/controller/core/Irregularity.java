package org.mrip.controller.core;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Measures how far a sequence of block means is from being constant, monotonic or periodic. */
final class Irregularity {
  /** A deterministic transient may well turn once or twice. */
  private static final int MIN_TURNING_POINTS = 3;

  /** Means that differ by less than this fraction of their range count as equal. */
  private static final double TOLERANCE = 1e-6;

  private Irregularity() {}

  /**
   * Whether the means turn at least this many times, and break every repeating pattern as often.
   *
   * <p>Independent means take any given course with t turning points with probability below 2^−t,
   * because it contains more than t/2 disjoint pairs of unequal neighbours, each of probability 1/4
   * at most.
   */
  static boolean isAtLeast(double[] means, double times) {
    var range = Arrays.stream(means).summaryStatistics();
    double tolerance =
        Math.max(TOLERANCE * (range.getMax() - range.getMin()), 1e-12 * Math.abs(range.getMax()));
    return turningPoints(means, tolerance) >= Math.max(MIN_TURNING_POINTS, times)
        && IntStream.rangeClosed(1, means.length / 2)
            .allMatch(period -> breaks(means, period, tolerance) >= times);
  }

  private static int turningPoints(double[] means, double tolerance) {
    int turns = 0;
    double direction = 0;
    for (int i = 1; i < means.length; i++) {
      double step = means[i] - means[i - 1];
      if (Math.abs(step) > tolerance) {
        turns += direction * step < 0 ? 1 : 0;
        direction = Math.signum(step);
      }
    }
    return turns;
  }

  private static int breaks(double[] means, int period, double tolerance) {
    int breaks = 0;
    for (int i = period; i < means.length; i++) {
      breaks += Math.abs(means[i] - means[i - period]) > tolerance ? 1 : 0;
    }
    return breaks;
  }
}
