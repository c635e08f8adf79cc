package org.mrip.controller.stats.interval;

import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.CriticalValues;
import org.mrip.controller.stats.data.Moments;
import org.mrip.controller.stats.data.Sample;

/**
 * Steiger and Wilson's Automated Simulation Analysis Procedure.
 *
 * <p>It takes 96 batches of 16 and drops the first two. If the rest pass von Neumann's test
 * (two-sided, 0.2), the interval is the classical one. If they pass the test of joint normality
 * instead, it is corrected: an ARMA fit gives Var(batch mean) and Var(mean), which give the
 * cumulants of an inverted Cornish-Fisher expansion. If they pass neither, the batch size grows by
 * √2. While the half-width H exceeds the target H*, it goes on to k (H/H*)² batches, with no more
 * tests.
 *
 * <p>It departs from the paper because the data come in blocks. A batch is a whole number of
 * blocks, so its size is rounded, and it grows once there would be more than 1,024 batches; the
 * correction, which is linear in the ratio of the two variances, is then smaller. The engines'
 * series are concatenated, so only the first loses two batches, and the others rely on {@code
 * --warmup}.
 *
 * <p>Source: Steiger and Wilson (1999), Winter Simulation Conference, section 4.
 */
final class Asap implements Estimator {
  private enum Stage {
    TESTING,
    CLASSICAL,
    CORRECTED
  }

  private enum Model {
    BEST,
    AR1
  }

  private static final int BATCHES = 96;
  private static final int DROPPED = 2;
  private static final int INITIAL_BATCH_SIZE = 16;
  private static final int MAX_BATCHES = 1024;
  private static final double INDEPENDENCE_LEVEL = 0.8;

  /** The level at which another model's residual variance is significantly below that of AR(1). */
  private static final double MODEL_LEVEL = 0.95;

  private static final int[][] OTHER_ORDERS = {{2, 0}, {0, 1}, {0, 2}, {1, 1}};

  private final int pivotOrder;
  private final boolean onlyAr1;
  private Stage stage = Stage.TESTING;
  private long size = INITIAL_BATCH_SIZE;

  Asap(MethodSettings settings) {
    pivotOrder = settings.count("pivot", 2, 1, 2);
    onlyAr1 = settings.choice("model", Model.BEST) == Model.AR1;
  }

  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    while (stage == Stage.TESTING && sample.count() >= BATCHES * roundedSize(sample)) {
      stage =
          test(
              sample,
              Arrays.copyOfRange(sample.batchMeansOfSize(roundedSize(sample)), DROPPED, BATCHES));
      size = stage == Stage.TESTING ? (long) (Math.sqrt(2) * (double) size) : size;
    }
    long batchSize = Math.max(roundedSize(sample), sample.batchSizeFor(MAX_BATCHES));
    double[] all = sample.batchMeansOfSize(batchSize);
    if (stage == Stage.TESTING || all.length < BATCHES / 2) {
      return null;
    }
    double[] y = Arrays.copyOfRange(all, DROPPED, all.length);
    int k = y.length;
    ArmaFit fit =
        stage == Stage.CORRECTED && !sample.valuesCancel(y)
            ? selectModel(Moments.centred(y))
            : null;
    double halfWidth =
        fit == null
            ? CriticalValues.student(confidence, k - 1) * Math.sqrt(Moments.variance(y) / k)
            : correctedHalfWidth(fit.covariances(k), confidence);
    return Interval.around(sample.mean() + Moments.mean(y), halfWidth, k * batchSize)
        .with("batches", k)
        .with("batchSize", batchSize)
        .with("model", fit == null ? "independent" : fit);
  }

  @Override
  public double nextSize(Sample sample, @Nullable Interval interval, double targetHalfWidth) {
    return interval == null
        ? (double) (BATCHES * roundedSize(sample))
        : interval.requiredSize(targetHalfWidth)
            * (double) sample.count()
            / (double) interval.used();
  }

  @Override
  public String reasonForNoInterval() {
    return "the batch means have passed neither the independence test nor the normality test";
  }

  @Override
  public boolean handlesWarmup() {
    return true;
  }

  private long roundedSize(Sample sample) {
    return sample.blockSize()
        * Math.max(1, Math.round((double) size / (double) sample.blockSize()));
  }

  private static Stage test(Sample sample, double[] y) {
    if (sample.valuesCancel(y)
        || Math.abs(Moments.vonNeumann(y)) <= CriticalValues.normal(INDEPENDENCE_LEVEL)) {
      return Stage.CLASSICAL;
    }
    // Display 11: four batch means in a row, and then two left out.
    double[][] vectors = new double[JointNormality.VECTORS][];
    Arrays.setAll(vectors, i -> Arrays.copyOfRange(y, 6 * i, 6 * i + JointNormality.DIMENSION));
    return JointNormality.statistic(vectors) >= JointNormality.CRITICAL_VALUE
        ? Stage.CORRECTED
        : Stage.TESTING;
  }

  private ArmaFit selectModel(double[] y) {
    ArmaFit first = ArmaFit.of(y, 1, 0);
    if (onlyAr1) {
      return first;
    }
    ArmaFit other =
        Arrays.stream(OTHER_ORDERS)
            .map(order -> ArmaFit.of(y, order[0], order[1]))
            .min(Comparator.comparingDouble(ArmaFit::residualVariance))
            .orElseThrow();
    double f = (first.residualVariance() / other.residualVariance() - 1) * (y.length - 3);
    return f > Math.pow(CriticalValues.student(MODEL_LEVEL, y.length - 3), 2) ? other : first;
  }

  private double correctedHalfWidth(double[] gamma, double confidence) {
    int k = gamma.length;
    double varianceOfMean = gamma[0] / k; // Equation 12.
    for (int q = 1; q < k; q++) {
      varianceOfMean += 2 * (1 - (double) q / k) * gamma[q] / k;
    }
    double kappa2 = k * varianceOfMean * (k - 1) / (gamma[0] * (k - 3)); // Equation 14.
    // Equation 15 prints the factor 2, but the fourth cumulant of Student's t has 6.
    double kappa4 = 6 * kappa2 * kappa2 / (k - 5);
    double z = CriticalValues.normal(confidence);
    double first = z * (1 + (kappa2 - 1) / 2); // Equation 16.
    double second = first - z * kappa4 / 8 + z * z * z * kappa4 / 24; // Equation 17.
    // At low confidence levels the second-order terms can cancel the first, so they are limited.
    return (pivotOrder == 1 ? first : Math.max(first / 2, second)) * Math.sqrt(gamma[0] / k);
  }
}
