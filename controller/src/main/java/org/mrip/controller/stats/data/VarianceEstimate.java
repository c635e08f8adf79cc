package org.mrip.controller.stats.data;

import java.util.List;

/**
 * How a sample's mean varies, judged from batch means at several sizes.
 *
 * <p>It starts from 256 batches and pairs them until their lag-1 correlation r is small, and no
 * coarser level shows a significant one. The second test finds slow variation that hides under
 * noise. The variance of the mean is then s² (1 + 2r) / k: many batches give a steady estimate, and
 * the factor makes up for the correlation that is left.
 *
 * @param variance the variance of the mean
 * @param freedom the degrees of freedom of that estimate, from the batches' kurtosis
 * @param skewness the skewness of the mean
 * @param shown the dependence that the values' own variance shows
 * @param hidden the dependence that spikes or noise may hide from it
 */
public record VarianceEstimate(
    double variance,
    double degreesOfFreedom,
    double skewness,
    Dependence shown,
    Dependence hidden) {
  /**
   * How far values are from being independent and symmetric.
   *
   * @param memory how many observations it takes the process to forget
   * @param lopsidedness one over the effective number of independent observations if the finest
   *     batches are as skewed as a queue's, and less as they are more symmetric. Unlike the
   *     skewness, it is no smaller for a run that has been calm by luck.
   */
  public record Dependence(double correlationTime, double skewnessPenalty) {
    static final Dependence NONE = new Dependence(0, 0);
  }

  public static final int FEWEST_BATCHES = 16;
  private static final int MOST_BATCHES = 256;

  /**
   * A calm run of independent values hides only its skew, and no correlation, so it needs half the
   * care.
   */
  private static final double INDEPENDENT_LOPSIDEDNESS = 0.5;

  /** More degrees of freedom than this change nothing that shows. */
  private static final int MOST_FREEDOM = 2000;

  /** Above this, lags beyond the first matter too. */
  private static final double SMALL_CORRELATION = 0.3;

  /** Standard errors at which a correlation counts as real. */
  private static final double SIGNIFICANT = 2.5;

  /** The skewness of fine batches that even the calmest stretches of a queue reach. */
  private static final double QUEUE_SKEWNESS = 1.3;

  /**
   * The short side's square over the variance of the bulk. It is about what the waits of a queue
   * that serves in order have, so those are judged much as their own variance would judge them.
   */
  private static final double BULK = 0.7;

  /**
   * Spikes are taken to hide all but this part of the correlation at most, so independent values
   * hide none.
   */
  private static final double MOST_MASKING = 8;

  /** A hidden memory is taken as this many halfway sizes at most; a plain queue's is 1.2 to 1.6. */
  private static final double HALFWAYS = 2;

  /** A negative correlation is mostly chance, and is given no more credit than this. */
  private static final double LEAST_CORRELATION = -0.05;

  /**
   * Returns the spread of values that are known to be independent, whose own variance then serves.
   */
  public static VarianceEstimate ofIndependent(Sample sample) {
    double n = (double) sample.count();
    double[] blocks = Moments.centred(sample.batchesOf(sample.unit()));
    boolean varies = Moments.meanSquare(blocks) > 0;
    double skewness = varies ? Moments.standardised(blocks, 3) : 0;
    // Excess kurtosis falls in proportion to the block size, and Var s² = (2 + excess) σ⁴/n.
    double excess =
        varies ? Math.max(0, Moments.standardised(blocks, 4) - 3) * (double) sample.unit() : 0;
    double shape = Math.min(1, Math.abs(skewness) / QUEUE_SKEWNESS);
    return new VarianceEstimate(
        sample.variance() / (n - 1),
        Math.min(MOST_FREEDOM, 2 * (n - 1) / (2 + excess)),
        skewness / Math.sqrt(blocks.length),
        new Dependence(1, INDEPENDENT_LOPSIDEDNESS * shape * shape / n),
        Dependence.NONE);
  }

  /** Needs a sample that varies and makes {@link #FEWEST_BATCHES}. */
  public static VarianceEstimate of(Sample sample) {
    double[] level =
        sample.split(Math.min(MOST_BATCHES, Integer.highestOneBit(sample.mostBatches())));
    // Even a periodic sequence is off by about one observation's worth, for where it happens to
    // end.
    double endEffect = sample.variance() / Math.pow((double) sample.count(), 2);
    if (sample.cancels(level)) {
      return new VarianceEstimate(
          Math.max(endEffect, Moments.variance(level) / level.length),
          level.length - 1,
          0,
          new Dependence(1, 0),
          Dependence.NONE);
    }
    double shape = Math.min(1, Math.abs(Moments.standardised(level, 3)) / QUEUE_SKEWNESS);
    double[] chosen = level;
    while (level.length > FEWEST_BATCHES) {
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
    double r = Math.max(LEAST_CORRELATION, Moments.correlation(chosen, 1) + 1.0 / k);
    double variance = Math.max(endEffect, Moments.variance(chosen) / k * (1 + 2 * r));
    boolean varies = Moments.meanSquare(chosen) > 0;
    double kurtosis = varies ? Math.max(3, Moments.standardised(chosen, 4)) : 3;
    double skewness = varies ? Moments.standardised(chosen, 3) / Math.sqrt(k) : 0;

    List<Sample> sources = sample.sources();
    double masked = sources.isEmpty() ? masked(sample, variance) : inherited(sources);
    // Shares are bounded, so they have no tail to hide.
    double maskedTail =
        sample.series().get(0).holdsShares() ? 0 : shape * shape * masked / (double) sample.count();
    // The relative variance of s² is (kurtosis − 1)/k, that of 1 + 2r is 4/k, and their sum is 2/ν.
    return new VarianceEstimate(
        variance,
        2 * k / (kurtosis + 3),
        skewness,
        new Dependence(
            variance / sample.blockVariance(), shape * shape * variance / sample.variance()),
        new Dependence(masked, maskedTail));
  }

  /**
   * Noise hides a slow variation in the shares below a quantile, and spikes on both sides hide one
   * in a difference. Such a series is taken to forget no sooner than the values that it comes from.
   */
  private static double inherited(List<Sample> sources) {
    return sources.stream()
        .filter(Sample::canEstimateVariance)
        .mapToDouble(source -> source.varianceEstimate().correlationTime())
        .max()
        .orElse(0);
  }

  /** Returns the longer of the two memories, which is at least about one block. */
  public double correlationTime() {
    return Math.max(shown.correlationTime, hidden.correlationTime);
  }

  public double skewnessPenalty() {
    return Math.max(shown.skewnessPenalty, hidden.skewnessPenalty);
  }

  /** Returns the same with no allowance for what is hidden. */
  public VarianceEstimate plain() {
    return new VarianceEstimate(variance, degreesOfFreedom, skewness, shown, Dependence.NONE);
  }

  /**
   * Returns the memory that spikes may hide. They swell the values' variance, as the waits of a
   * queue that serves out of order do, and against that a long memory looks short. Two signs of it
   * are left: the variance constant against the bulk of the values, and how large batches must be
   * to show half of that constant.
   */
  private static double masked(Sample sample, double variance) {
    double constant = variance * (double) sample.count();
    double plain = constant / sample.variance();
    double ofBulk =
        Math.min(BULK * constant / Math.pow(sample.shortSide(), 2), MOST_MASKING * (plain - 1));
    double halfway = sample.halfwaySize(variance);
    // With nothing hidden the halfway size is below the plain memory, and this then adds nothing.
    return Math.max(ofBulk, halfway * Math.min(HALFWAYS, halfway / plain));
  }
}
