package org.mrip.proto;

import org.jspecify.annotations.Nullable;

/**
 * Consecutive observations of one measure, added up.
 *
 * @param measure the measure's number in its engine
 * @param squares the sum of weight × (value − mean)²
 * @param cycles null if the block holds no regeneration point
 */
public record Block(
    int measure, long count, double weight, double mean, double squares, @Nullable Cycles cycles) {

  /** The weight, and the sum of weight × (value − mean), up to the first and the last point. */
  public record Cycles(
      long points, double firstWeight, double firstSum, double lastWeight, double lastSum) {}

  /**
   * Makes a block from sums of weight × (value − origin), those of its cycles included, and of
   * their squares.
   */
  public static Block ofSums(
      int measure,
      long count,
      double weight,
      double origin,
      double sum,
      double squares,
      @Nullable Cycles c) {
    double shift = weight > 0 ? sum / weight : 0;
    return new Block(
        measure,
        count,
        weight,
        origin + shift,
        Math.max(0, squares - shift * sum),
        c == null
            ? null
            : new Cycles(
                c.points,
                c.firstWeight,
                c.firstSum - shift * c.firstWeight,
                c.lastWeight,
                c.lastSum - shift * c.lastWeight));
  }

  /** Whether real observations could have made this block. */
  public boolean isSound() {
    double sum = weight + mean + squares;
    if (cycles != null) {
      sum += cycles.firstWeight + cycles.firstSum + cycles.lastWeight + cycles.lastSum;
    }
    return measure >= 0
        && count > 0
        && count < 1L << 56
        && weight >= 0
        && squares >= 0
        && Double.isFinite(sum);
  }
}
