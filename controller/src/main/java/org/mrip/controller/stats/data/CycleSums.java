package org.mrip.controller.stats.data;

import java.util.Arrays;
import java.util.List;

/**
 * The complete regeneration cycles of all engines, in groups. A group runs from the first
 * regeneration point of one block to that of the next block that has any, so groups are independent
 * too.
 */
public final class CycleSums {
  private final double origin;
  private final double[] weights;
  private final double[] sums;
  private int size;
  private long cycles;
  private double observations;

  /** Starts with no groups. For accuracy, sums are taken about an origin near the mean. */
  public CycleSums(List<Series> series, double origin) {
    this.origin = origin;
    weights = new double[series.stream().mapToInt(Series::size).sum() + 1];
    sums = new double[weights.length];
  }

  /**
   * Adds an engine's cycles up to the first regeneration point of a block that starts at or after
   * the horizon, or to the last point if there is none.
   */
  public void add(Series s, long horizon) {
    double weight = 0; // These three are totals of the current group.
    double sum = 0;
    double count = 0;
    Series.Marks open = null;
    int openBlock = 0;
    long start = 0;
    for (int i = 0; i < s.size(); start += s.count(i++)) {
      double offset = s.mean(i) - origin;
      Series.Marks marks = s.marks(i);
      if (marks != null) {
        double headSum = marks.firstSum() + offset * marks.firstWeight();
        double headCount = countIn(s, i, marks.firstWeight());
        if (open != null) {
          addGroup(weight + marks.firstWeight(), sum + headSum, count + headCount, open.points());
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
      addGroup(
          span,
          open.lastSum() - open.firstSum() + (s.mean(openBlock) - origin) * span,
          countIn(s, openBlock, span),
          open.points() - 1);
    }
  }

  /** Returns where the last block with a regeneration point starts, or −1 if there is none. */
  public static long lastMarkedBlockStart(Series s) {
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

  /** Returns how many observations the groups hold. Part of a block counts by its weight. */
  public long observations() {
    return Math.round(observations);
  }

  public double origin() {
    return origin;
  }

  public double[] weights() {
    return Arrays.copyOf(weights, size);
  }

  /** Returns each group's Σ weight × (value − origin). */
  public double[] sums() {
    return Arrays.copyOf(sums, size);
  }

  private void addGroup(double weight, double sum, double count, long groupCycles) {
    weights[size] = weight;
    sums[size++] = sum;
    observations += count;
    cycles += groupCycles;
  }

  private static double countIn(Series s, int block, double weight) {
    return weight > 0 ? (double) s.count(block) * weight / s.weight(block) : 0;
  }
}
