package org.mrip.proto;

import org.jspecify.annotations.Nullable;

/**
 * Consecutive observations of one measure, added up.
 *
 * @param measure the measure's number in its engine
 * @param squares the sum of weight × (value − mean)²
 * @param cycles null if the block holds no regeneration point
 * @param buckets null unless a quantile is wanted
 */
public record Block(
    int measure,
    long count,
    double weight,
    double mean,
    double squares,
    @Nullable Cycles cycles,
    @Nullable Buckets buckets) {

  public Block(
      int measure,
      long count,
      double weight,
      double mean,
      double squares,
      @Nullable Cycles cycles) {
    this(measure, count, weight, mean, squares, cycles, null);
  }

  public Block with(int otherMeasure, @Nullable Buckets otherBuckets) {
    return new Block(otherMeasure, count, weight, mean, squares, cycles, otherBuckets);
  }

  /** Returns this block and the next as one, without their regeneration points. */
  public Block plus(Block next) {
    double gap = next.mean - mean;
    double share = next.weight / (weight + next.weight);
    return new Block(
        measure,
        count + next.count,
        weight + next.weight,
        mean + share * gap,
        squares + next.squares + gap * gap * weight * share,
        null,
        buckets == null || next.buckets == null ? null : buckets.plus(next.buckets));
  }

  /** Returns about how many plain blocks take as many bytes in a frame. */
  public int bulk() {
    return 1 + (buckets == null ? 0 : buckets.keys().length / 8);
  }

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
        && Double.isFinite(sum)
        && (buckets == null || buckets.isSound());
  }
}
