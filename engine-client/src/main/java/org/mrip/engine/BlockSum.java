package org.mrip.engine;

import org.jspecify.annotations.Nullable;
import org.mrip.proto.Block;
import org.mrip.proto.Limits;

/**
 * The running sums of the block that a measure is filling. They are taken about the block's first
 * value, so that 1e9 + x loses no more digits than x does, and a constant stays exact.
 */
final class BlockSum {
  private final int measure;
  private long count;
  private double origin;
  private double weight;
  private double sum;
  private double squares;
  private boolean oddWeight;

  private long points;
  private double firstWeight;
  private double firstSum;
  private double lastWeight;
  private double lastSum;

  BlockSum(int measure) {
    this.measure = measure;
  }

  long count() {
    return count;
  }

  /** Adds the values from {@code from} up to {@code to}. Null weights are all 1. */
  void add(double[] values, double @Nullable [] weights, int from, int to) {
    count += to - from;
    if (weights != null) {
      addWeighted(values, weights, from, to);
    } else if (from < to) {
      addPlain(values, from, to);
    }
  }

  /** Notes regeneration points, the last of them at the present position. */
  void mark(long added) {
    if (points == 0) {
      firstWeight = weight;
      firstSum = sum;
    }
    points += added;
    lastWeight = weight;
    lastSum = sum;
  }

  /** Whether some value or weight may be out of range. It is cheaper than testing each. */
  boolean isSuspect() {
    return oddWeight || !(squares <= Limits.MAGNITUDE && Math.abs(origin) <= Limits.MAGNITUDE);
  }

  /** Returns the block and starts the next. */
  Block take() {
    double shift = weight > 0 ? sum / weight : 0;
    Block.Cycles cycles =
        points == 0
            ? null
            : new Block.Cycles(
                points,
                firstWeight,
                firstSum - shift * firstWeight,
                lastWeight,
                lastSum - shift * lastWeight);
    Block block =
        new Block(
            measure, count, weight, origin + shift, Math.max(0, squares - shift * sum), cycles);
    count = 0;
    points = 0;
    weight = 0;
    sum = 0;
    squares = 0;
    return block;
  }

  private void addPlain(double[] values, int from, int to) {
    if (weight == 0) {
      origin = values[from];
    }
    double about = origin;
    double s = 0;
    double q = 0;
    int i = from;
    // Four at a time, so that each addition need not wait for the one before.
    for (; i < to - 3; i += 4) {
      double a = values[i] - about;
      double b = values[i + 1] - about;
      double c = values[i + 2] - about;
      double d = values[i + 3] - about;
      s += (a + b) + (c + d);
      q += (a * a + b * b) + (c * c + d * d);
    }
    for (; i < to; i++) {
      double a = values[i] - about;
      s += a;
      q += a * a;
    }
    weight += to - from;
    sum += s;
    squares += q;
  }

  private void addWeighted(double[] values, double[] weights, int from, int to) {
    double w = weight;
    double s = sum;
    double q = squares;
    for (int i = from; i < to; i++) {
      if (w == 0) {
        origin = values[i];
      }
      if (!(weights[i] >= 0 && weights[i] <= Limits.MAGNITUDE)) {
        oddWeight = true;
      }
      double a = values[i] - origin;
      w += weights[i];
      s += weights[i] * a;
      q += weights[i] * a * a;
    }
    weight = w;
    sum = s;
    squares = q;
  }
}
