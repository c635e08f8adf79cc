package org.mrip.controller.stats.data;

import java.util.List;

/**
 * The variance of a sample's mean, estimated from batch means at several sizes.
 *
 * <p>It starts from 256 batches and pairs them until their lag-1 correlation r is small, and no
 * coarser level shows a significant one. The second test finds slow variation that hides under
 * noise. The variance of the mean is then s² (1 + 2r) / k: many batches give a steady estimate, and
 * the factor makes up for the correlation that is left.
 *
 * @param variance the variance of the mean
 * @param degreesOfFreedom the degrees of freedom of that estimate, from the batches' kurtosis
 * @param skewness the skewness of the mean
 * @param apparent the dependence measured against the variance of single values
 * @param hidden the dependence that spikes or noise may hide from that measurement
 */
public record VarianceEstimate(
    double variance,
    double degreesOfFreedom,
    double skewness,
    Dependence apparent,
    Dependence hidden) {
  /**
   * How far values are from being independent and symmetric.
   *
   * @param correlationTime how many observations are worth one independent observation
   * @param skewnessPenalty one over the effective number of independent observations if the finest
   *     batches are as skewed as a queue's, and less as they are more symmetric. Unlike the
   *     skewness, it is no smaller for a run that by chance has had no extreme values.
   */
  public record Dependence(double correlationTime, double skewnessPenalty) {
    static final Dependence NONE = new Dependence(0, 0);
  }

  public static final int MIN_BATCHES = 16;
  private static final int MAX_BATCHES = 256;

  /** Independent values can hide skewness but no correlation, so they get half the penalty. */
  private static final double INDEPENDENT_PENALTY = 0.5;

  /** Beyond this many degrees of freedom, Student's critical value hardly changes. */
  private static final int MAX_DEGREES_OF_FREEDOM = 2000;

  /** Above this, lags beyond the first matter too. */
  private static final double SMALL_CORRELATION = 0.3;

  /** Standard errors at which a correlation is significant. */
  private static final double SIGNIFICANT = 2.5;

  /** Small batches of a queue's waits are at least this skewed, even where the queue is short. */
  private static final double QUEUE_SKEWNESS = 1.3;

  /**
   * The variance of the bulk of the values is taken as {@link Sample#shorterRange}² over this. That
   * is about right for the waits of a first-in, first-out queue.
   */
  private static final double BULK_RATIO = 0.7;

  /** Spikes are assumed to shrink the apparent correlation by at most this factor. */
  private static final double MAX_MASKING = 8;

  /** The longest hidden correlation time, in half-variance batch sizes. A queue has 1.2 to 1.6. */
  private static final double MAX_HALF_SIZES = 2;

  /** A negative correlation is mostly chance, so it is raised to at least this. */
  private static final double MIN_CORRELATION = -0.05;

  /** Returns the estimate s²/n, for values that are known to be independent. */
  static VarianceEstimate ofIndependent(Sample sample) {
    double n = (double) sample.count();
    double[] blocks = Moments.centred(sample.batchMeansOfSize(sample.blockSize()));
    boolean varies = Moments.meanSquare(blocks) > 0;
    double skewness = varies ? Moments.standardised(blocks, 3) : 0;
    // Excess kurtosis falls in proportion to the block size, and Var s² = (2 + excess) σ⁴/n.
    double excess =
        varies ? Math.max(0, Moments.standardised(blocks, 4) - 3) * (double) sample.blockSize() : 0;
    double shape = Math.min(1, Math.abs(skewness) / QUEUE_SKEWNESS);
    return new VarianceEstimate(
        sample.variance() / (n - 1),
        Math.min(MAX_DEGREES_OF_FREEDOM, 2 * (n - 1) / (2 + excess)),
        skewness / Math.sqrt(blocks.length),
        new Dependence(1, INDEPENDENT_PENALTY * shape * shape / n),
        Dependence.NONE);
  }

  /** Needs a sample that varies and makes {@link #MIN_BATCHES}. */
  static VarianceEstimate of(Sample sample) {
    double[] level =
        sample.batchMeans(Math.min(MAX_BATCHES, Integer.highestOneBit(sample.maxBatches())));
    // Even a periodic sequence's sum is off by about one observation, depending on where it ends.
    double endEffect = sample.variance() / Math.pow((double) sample.count(), 2);
    if (sample.valuesCancel(level)) {
      return new VarianceEstimate(
          Math.max(endEffect, Moments.variance(level) / level.length),
          level.length - 1,
          0,
          new Dependence(1, 0),
          Dependence.NONE);
    }
    double shape = Math.min(1, Math.abs(Moments.standardised(level, 3)) / QUEUE_SKEWNESS);
    double[] chosen = level;
    while (level.length > MIN_BATCHES) {
      double r = Moments.correlation(level, 1);
      double[] next = Moments.paired(level);
      if (level.length == chosen.length
          ? r > SMALL_CORRELATION
          : r > SIGNIFICANT / Math.sqrt(level.length)) {
        chosen = next;
      }
      level = next;
    }
    int k = chosen.length;
    // The sample correlation of independent values averages −1/k.
    double r = Math.max(MIN_CORRELATION, Moments.correlation(chosen, 1) + 1.0 / k);
    double variance = Math.max(endEffect, Moments.variance(chosen) / k * (1 + 2 * r));
    boolean varies = Moments.meanSquare(chosen) > 0;
    double kurtosis = varies ? Math.max(3, Moments.standardised(chosen, 4)) : 3;
    double skewness = varies ? Moments.standardised(chosen, 3) / Math.sqrt(k) : 0;

    List<Sample> sources = sample.sources();
    double hiddenTime =
        sources.isEmpty()
            ? hiddenCorrelationTime(sample, variance)
            : longestCorrelationTime(sources);
    // Shares are bounded, so they have no tail to hide.
    double hiddenPenalty =
        sample.series().get(0).holdsShares()
            ? 0
            : shape * shape * hiddenTime / (double) sample.count();
    // The relative variance of s² is (kurtosis − 1)/k, that of 1 + 2r is 4/k, and their sum is 2/ν.
    return new VarianceEstimate(
        variance,
        2 * k / (kurtosis + 3),
        skewness,
        new Dependence(
            variance / sample.blockVariance(), shape * shape * variance / sample.variance()),
        new Dependence(hiddenTime, hiddenPenalty));
  }

  /**
   * Noise hides a slow variation in the shares below a quantile, and spikes on both sides hide one
   * in a difference. Such a series gets at least the correlation time of its sources.
   */
  private static double longestCorrelationTime(List<Sample> sources) {
    return sources.stream()
        .filter(Sample::canEstimateVariance)
        .mapToDouble(source -> source.varianceEstimate().correlationTime())
        .max()
        .orElse(0);
  }

  /** Returns the longer of the two correlation times, which is at least about one block. */
  public double correlationTime() {
    return Math.max(apparent.correlationTime, hidden.correlationTime);
  }

  public double skewnessPenalty() {
    return Math.max(apparent.skewnessPenalty, hidden.skewnessPenalty);
  }

  /** Returns this estimate with no allowance for hidden dependence. */
  public VarianceEstimate withoutHidden() {
    return new VarianceEstimate(variance, degreesOfFreedom, skewness, apparent, Dependence.NONE);
  }

  /**
   * Returns the correlation time that spikes may hide. They inflate the values' variance, as the
   * waits of a queue that serves out of order do, and against that a long correlation time looks
   * short. Two signs of it are left: the variance constant against the bulk of the values, and how
   * large batches must be to show half of that constant.
   */
  private static double hiddenCorrelationTime(Sample sample, double variance) {
    double constant = variance * (double) sample.count();
    double apparentTime = constant / sample.variance();
    double ofBulk =
        Math.min(
            BULK_RATIO * constant / Math.pow(sample.shorterRange(), 2),
            MAX_MASKING * (apparentTime - 1));
    double halfSize = sample.halfVarianceBatchSize(variance);
    // With nothing hidden, this size is below the apparent correlation time and has no effect.
    return Math.max(ofBulk, halfSize * Math.min(MAX_HALF_SIZES, halfSize / apparentTime));
  }
}
