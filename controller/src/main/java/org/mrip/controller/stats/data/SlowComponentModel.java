package org.mrip.controller.stats.data;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * A model of k batch means as white noise plus a first-order autoregression, fitted to their
 * variance at every batch size at once.
 *
 * <p>Level j joins the batches in runs of 2ʲ, and takes those in nⱼ pairs. Sⱼ is 2ʲ times half the
 * sum of the squared differences within the pairs. If the autoregression has the time scale τ and
 * the share f of the variance constant V, then Sⱼ is about V gⱼ χ²(nⱼ), with gⱼ = 1 − f + f h(2ʲ/τ)
 * and h(x) = 1 − (3 − 4e⁻ˣ + e⁻²ˣ)/(2x). The results are averages over a grid of τ and f, weighted
 * by likelihood and prior. So a slow component that the data neither shows nor rules out counts in
 * part.
 *
 * @param varianceConstant V, the limit of k Var(mean), as a geometric mean
 * @param varianceOfLog the variance of ln V over the grid
 * @param correlationTime the square of the mean of f √τ, in batches
 */
record SlowComponentModel(double varianceConstant, double varianceOfLog, double correlationTime) {
  /** The grid has τ = 2^(step/2) batches, from this step to the one for half of the series. */
  private static final int FIRST_STEP = -10;

  /** The grid's shares f, whose odds double from 1/4 to 1,024. */
  private static final double[] SHARES =
      IntStream.rangeClosed(-2, 10).mapToDouble(i -> 1 / (1 + Math.scalb(1.0, -i))).toArray();

  /** A grid point is skipped if its log weight is this far below the greatest. */
  private static final double NEGLIGIBLE = 30;

  // Tables of 1/gⱼ and ln gⱼ, by share and by step − 2j + OFFSET.
  private static final int OFFSET = 2 * Integer.SIZE - FIRST_STEP;
  private static final double[][] INVERSES = table(g -> 1 / g);
  private static final double[][] LOGS = table(FastMath::log);

  /** Fits batch means that vary, and whose number is a power of two. */
  static SlowComponentModel fit(double[] batches, double priorKnee) {
    double[] sums = levelSums(batches);
    int k = batches.length;
    int steps = 2 * (sums.length - 1) - FIRST_STEP + 1;
    double[][] logScales = new double[steps][SHARES.length];
    double[][] logWeights = new double[steps][SHARES.length];
    double best = Double.NEGATIVE_INFINITY;
    for (int t = 0; t < steps; t++) {
      double logPrior = -FastMath.log(Math.max(1, priorKnee * timeScale(t) / k));
      for (int s = 0; s < SHARES.length; s++) {
        double scale = 0;
        double logDeterminant = 0;
        for (int j = 0; j < sums.length; j++) {
          int column = FIRST_STEP + t - 2 * j + OFFSET;
          scale += sums[j] * INVERSES[s][column];
          logDeterminant += (k >> (j + 1)) * LOGS[s][column];
        }
        // The most likely V for this point is Σ (Sⱼ/gⱼ) / Σ nⱼ, and Σ nⱼ = k − 1.
        logScales[t][s] = FastMath.log(scale / (k - 1));
        logWeights[t][s] = logPrior - (logDeterminant + (k - 1) * logScales[t][s]) / 2;
        best = Math.max(best, logWeights[t][s]);
      }
    }
    double total = 0;
    double first = 0;
    double second = 0;
    double rootTime = 0;
    for (int t = 0; t < steps; t++) {
      for (int s = 0; s < SHARES.length; s++) {
        if (logWeights[t][s] > best - NEGLIGIBLE) {
          double weight = FastMath.exp(logWeights[t][s] - best);
          total += weight;
          first += weight * logScales[t][s];
          second += weight * logScales[t][s] * logScales[t][s];
          rootTime += weight * SHARES[s] * Math.sqrt(timeScale(t));
        }
      }
    }
    double mean = first / total;
    return new SlowComponentModel(
        FastMath.exp(mean),
        Math.max(0, second / total - mean * mean),
        Math.pow(rootTime / total, 2));
  }

  /** Returns Sⱼ for each level. */
  private static double[] levelSums(double[] batches) {
    double[] sums = new double[Integer.numberOfTrailingZeros(batches.length)];
    double[] level = batches;
    for (int j = 0; j < sums.length; j++, level = Moments.paired(level)) {
      for (int i = 0; i < level.length; i += 2) {
        sums[j] += (level[i] - level[i + 1]) * (level[i] - level[i + 1]);
      }
      sums[j] = Math.scalb(sums[j], j - 1);
    }
    return sums;
  }

  private static double timeScale(int index) {
    return rootOfTwoTo(FIRST_STEP + index);
  }

  private static double rootOfTwoTo(int power) {
    return Math.scalb((power & 1) == 0 ? 1 : Math.sqrt(2), power >> 1);
  }

  private static double[][] table(DoubleUnaryOperator function) {
    double[][] table = new double[SHARES.length][2 * OFFSET];
    for (int column = 0; column < 2 * OFFSET; column++) {
      double x = rootOfTwoTo(OFFSET - column);
      // The closed form loses its digits for a small x, where h is x²/3.
      double h =
          x < 1e-4 ? x * x / 3 : 1 - (FastMath.expm1(-2 * x) - 4 * FastMath.expm1(-x)) / (2 * x);
      for (int s = 0; s < SHARES.length; s++) {
        table[s][column] = function.applyAsDouble(1 - SHARES[s] + SHARES[s] * h);
      }
    }
    return table;
  }
}
