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
