package org.mrip.controller.stats.data;

import java.util.Arrays;
import java.util.List;

/**
 * Weights by bucket. A key is the value's sign times twice the top bits of its magnitude, plus 1 if
 * any lower bit is set: so an even key is one exact number, and an odd key is the gap between two.
 * Immutable.
 */
public final class Histogram {
  public static final Histogram EMPTY = new Histogram(new int[0], new double[0]);
  private static final int MANTISSA = 52;

  private final int[] keys;
  private final double[] cumulative;

  /** Takes rising keys and the weight at each. It keeps the keys. */
  public static Histogram of(int[] keys, double[] weights) {
    double[] cumulative = new double[keys.length];
    double sum = 0;
    for (int i = 0; i < keys.length; i++) {
      sum += weights[i];
      cumulative[i] = sum;
    }
    return new Histogram(keys, cumulative);
  }

  private Histogram(int[] keys, double[] cumulative) {
    this.keys = keys;
    this.cumulative = cumulative;
  }

  /** Returns the end of a key's bucket: the lower one for side 0, and the upper for 1. */
  public static double edge(int key, int side, int bits) {
    int size = Math.abs(key);
    long top = (size >> 1) + (long) (size & 1 & (key < 0 ? 1 - side : side));
    return Math.copySign(Double.longBitsToDouble(top << (MANTISSA - bits)), key);
  }

  /** Returns the sum of some histograms, by halves so that each key is copied few times. */
  public static Histogram sum(List<Histogram> all) {
    int half = all.size() / 2;
    return all.isEmpty()
        ? EMPTY
        : half == 0
            ? all.get(0)
            : sum(all.subList(0, half)).plus(sum(all.subList(half, all.size())));
  }

  public int size() {
    return keys.length;
  }

  public int key(int index) {
    return keys[index];
  }

  public double total() {
    return before(keys.length);
  }

  /** Returns the weight at keys below this one. */
  public double below(int key) {
    int index = Arrays.binarySearch(keys, key);
    return before(index < 0 ? -index - 1 : index);
  }

  public Histogram plus(Histogram other) {
    int[] merged = new int[keys.length + other.keys.length];
    double[] sums = new double[merged.length];
    int size = 0;
    for (int i = 0, j = 0; i < keys.length || j < other.keys.length; size++) {
      int a = i < keys.length ? keys[i] : Integer.MAX_VALUE;
      int b = j < other.keys.length ? other.keys[j] : Integer.MAX_VALUE;
      i += a <= b ? 1 : 0;
      j += b <= a ? 1 : 0;
      merged[size] = Math.min(a, b);
      sums[size] = before(i) + other.before(j);
    }
    return new Histogram(Arrays.copyOf(merged, size), Arrays.copyOf(sums, size));
  }

  private double before(int index) {
    return index == 0 ? 0 : cumulative[index - 1];
  }
}
