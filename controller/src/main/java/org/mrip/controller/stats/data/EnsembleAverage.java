package org.mrip.controller.stats.data;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * The average over engines at each position in their runs, as in Welch's plot. Averaging reduces
 * noise but not initialisation bias, so the warm-up rules work on this series.
 */
public final class EnsembleAverage {
  private final long step;
  private final double origin;
  private final double[] weights;
  private final double[] sums;

  public static EnsembleAverage of(List<Series> series) {
    return new EnsembleAverage(series);
  }

  private EnsembleAverage(List<Series> series) {
    Series longest = Collections.max(series, Comparator.comparingLong(Series::observations));
    step = longest.count(0);
    origin = longest.mean(longest.size() - 1);
    weights = new double[(int) Math.min(longest.size(), longest.observations() / step)];
    sums = new double[weights.length];
    for (Series s : series) {
      long remaining = step;
      for (int i = 0, point = 0; i < s.size() && point < weights.length; i++) {
        weights[point] += s.weight(i);
        sums[point] += s.weight(i) * (s.mean(i) - origin);
        remaining -= s.count(i);
        if (remaining <= 0) {
          point++;
          remaining = step;
        }
      }
    }
  }

  /** Returns how many observations of each engine one point spans. */
  public long step() {
    return step;
  }

  public int size() {
    return weights.length;
  }

  /** Returns the average over some points, or NaN if they have no weight. */
  public double mean(int from, int to) {
    double sum = 0;
    double weight = 0;
    for (int i = from; i < to; i++) {
      sum += sums[i];
      weight += weights[i];
    }
    return origin + sum / weight;
  }

  public double weight(int point) {
    return weights[point];
  }

  /** Returns Σ weight × (value − c) at a point, for a constant c near the values at the end. */
  public double sum(int point) {
    return sums[point];
  }
}
