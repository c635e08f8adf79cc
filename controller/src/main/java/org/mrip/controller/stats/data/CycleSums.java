package org.mrip.controller.stats.data;

import java.util.Arrays;
import java.util.List;

/**
 * The whole regeneration cycles of all engines, in groups. A group runs from the first regeneration
 * point of one block to that of the next block that has any, so groups are independent too.
 */
public final class CycleSums {
  private final double pivot;
  private final double[] weights;
  private final double[] sums;
  private int size;
  private long cycles;
  private double observations;

  /** Starts with no groups. Sums are taken about the pivot, which should be near the mean. */
  public CycleSums(List<Series> series, double pivot) {
    this.pivot = pivot;
    weights = new double[series.stream().mapToInt(Series::size).sum() + 1];
    sums = new double[weights.length];
  }

  /**
   * Adds an engine's cycles up to the first point at or past the horizon, or else to its last
   * point.
   */
  public void add(Series s, long horizon) {
    double weight = 0; // Of the group that is open.
    double sum = 0;
    double count = 0;
    Series.Marks open = null;
    int openBlock = 0;
    long start = 0;
    for (int i = 0; i < s.size(); start += s.count(i++)) {
      double offset = s.mean(i) - pivot;
      Series.Marks marks = s.marks(i);
      if (marks != null) {
        double headSum = marks.firstSum() + offset * marks.firstWeight();
        double headCount = countIn(s, i, marks.firstWeight());
        if (open != null) {
          close(weight + marks.firstWeight(), sum + headSum, count + headCount, open.points());
        }
        if (start >= horizon) {
          return;
        }
        open = marks;
        openBlock = i;
        weight = -marks.firstWeight();
        sum = -headSum;
        count = -headCount;
      }
      weight += s.weight(i);
      sum += offset * s.weight(i);
      count += (double) s.count(i);
    }
    if (open != null && open.points() > 1) {
      double span = open.lastWeight() - open.firstWeight();
      close(
          span,
          open.lastSum() - open.firstSum() + (s.mean(openBlock) - pivot) * span,
          countIn(s, openBlock, span),
          open.points() - 1);
    }
  }

  /** Returns where the last block with a regeneration point starts, or −1 if there is none. */
  public static long lastMarked(Series s) {
    long start = s.observations();
    for (int i = s.size() - 1; i >= 0; i--) {
      start -= s.count(i);
      if (s.marks(i) != null) {
        return start;
      }
    }
    return -1;
  }

  public int groups() {
    return size;
  }

  public long cycles() {
    return cycles;
  }

  /**
   * Returns the observations in the groups. For a weighted measure the ends are reckoned by weight.
   */
  public long observations() {
    return Math.round(observations);
  }

  public double pivot() {
    return pivot;
  }

  public double[] weights() {
    return Arrays.copyOf(weights, size);
  }

  /** Returns each group's Σ weight × (value − pivot). */
  public double[] sums() {
    return Arrays.copyOf(sums, size);
  }

  private void close(double weight, double sum, double count, long closed) {
    weights[size] = weight;
    sums[size++] = sum;
    observations += count;
    cycles += closed;
  }

  private static double countIn(Series s, int block, double weight) {
    return weight > 0 ? (double) s.count(block) * weight / s.weight(block) : 0;
  }
}
