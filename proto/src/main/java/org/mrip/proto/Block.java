package org.mrip.proto;

import org.jspecify.annotations.Nullable;

/**
 * Summary statistics of consecutive observations of one measure.
 *
 * @param measure the measure's number in its engine
 * @param squares the sum of weight × (value − mean)²
 * @param cycles null if the block holds no regeneration point
 * @param buckets the histogram; null unless a quantile is estimated
 * @param values the single replications of a terminating run; null if they were not sent
 */
public record Block(
    int measure,
    long count,
    double weight,
    double mean,
    double squares,
    @Nullable Cycles cycles,
    @Nullable Buckets buckets,
    @Nullable ReplicationValues values) {

  public Block(
      int measure,
      long count,
      double weight,
      double mean,
      double squares,
      @Nullable Cycles cycles,
      @Nullable Buckets buckets) {
    this(measure, count, weight, mean, squares, cycles, buckets, null);
  }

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
    return new Block(otherMeasure, count, weight, mean, squares, cycles, otherBuckets, values);
  }

  public Block withValues(@Nullable ReplicationValues otherValues) {
    return new Block(measure, count, weight, mean, squares, cycles, buckets, otherValues);
  }

  /** Merges this block with the next one. Their regeneration points are dropped. */
  public Block plus(Block next) {
    double delta = next.mean - mean;
    double share = next.weight / (weight + next.weight);
    return new Block(
        measure,
        count + next.count,
        weight + next.weight,
        mean + share * delta,
        squares + next.squares + delta * delta * weight * share,
        null,
        buckets == null || next.buckets == null ? null : buckets.plus(next.buckets),
        values == null || next.values == null ? null : values.plus(next.values));
  }

  /** Returns the approximate encoded size, where a block without a histogram counts as 1. */
  public int relativeSize() {
    return 1 + (buckets == null ? 0 : buckets.keys().length / 8);
  }

  /** The weight and Σ weight × (value − mean), up to the first and last regeneration point. */
  public record Cycles(
      long points, double firstWeight, double firstSum, double lastWeight, double lastSum) {}

  /** Makes a block from sums, and cycle sums, that are of deviations from {@code origin}. */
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

  /** Whether every field is finite and within its valid range. */
  public boolean isValid() {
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
        && (buckets == null || buckets.isValid())
        && (values == null || values.isValid(count));
  }
}
