package org.mrip.controller.stats.interval;

import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.CriticalValues;
import org.mrip.controller.stats.data.Moments;
import org.mrip.controller.stats.data.Sample;

/**
 * Heidelberger and Welch's spectral interval.
 *
 * <p>From n = 100 to 200 batch means take the periodogram I. For j = 1..K, Jⱼ = ln((I(2j−1) +
 * I(2j))/2) + 0.270 lies at frequency (4j−1)/(2n). A polynomial of degree d fitted to these has the
 * intercept a₀, and Var(mean) = C1 exp(a₀)/n with C2 degrees of freedom. With s² = 0.645
 * [(XᵀX)⁻¹]₁₁, C1 = exp(−s²/2) and C2 = 2/(exp(s²) − 1).
 *
 * <p>With {@code degree=adaptive}, d is the highest degree up to 3 whose last term is significant
 * at 0.1, against the known variance 0.645 of Jⱼ. That is their sequential regression.
 *
 * <p>Source: Heidelberger and Welch (1981), Communications of the ACM 24(4), and IBM Journal of
 * Research and Development 25(6).
 */
public final class Spectral implements Estimator {
  public static final int POINTS = 25;
  public static final int DEGREE = 2;

  /** The bias and the variance of the logarithm of the mean of two periodogram ordinates. */
  private static final double LOG_BIAS = 0.270;

  private static final double LOG_VARIANCE = 0.645;

  /** Ordinates are raised to this share of the variance, so that log 0 cannot dominate the fit. */
  private static final double MIN_ORDINATE = 1e-12;

  private static final int ADAPTIVE = -1;
  private static final int HIGHEST_DEGREE = 3;
  private static final double TERM_LEVEL = 0.9;

  private final int points;
  private final int degree;

  /**
   * The spectral density at frequency 0.
   *
   * @param biasCorrection C1, by which the density has been multiplied
   * @param degreesOfFreedom C2
   */
  public record Fit(double density, double biasCorrection, long degreesOfFreedom) {}

  Spectral(MethodSettings settings) {
    points = settings.count("points", POINTS, 10, 50);
    degree =
        settings.is("degree", "adaptive")
            ? ADAPTIVE
            : settings.count("degree", DEGREE, 0, HIGHEST_DEGREE);
  }

  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    if (sample.maxBatches() < 4 * points) {
      return null;
    }
    long size = sample.batchSizeFor(8 * points);
    double[] batches = sample.batchMeansOfSize(size);
    int chosen =
        degree == ADAPTIVE
            ? selectDegree(logPeriodogram(Moments.centred(batches), points))
            : degree;
    Fit fit = fit(batches, points, chosen);
    Interval interval =
        Interval.student(
            sample,
            fit.density * (double) size / (double) sample.count(),
            (double) fit.degreesOfFreedom,
            confidence);
    return degree == ADAPTIVE ? interval.with("degree", chosen) : interval;
  }

  public static Fit fit(double[] series, int points, int degree) {
    double[] logs = logPeriodogram(Moments.centred(series), points);
    double[] weights = weights(points, degree, 0);
    double intercept = 0;
    double s2 = 0;
    for (int j = 0; j < points; j++) {
      intercept += weights[j] * logs[j];
      s2 += LOG_VARIANCE * weights[j] * weights[j];
    }
    double biasCorrection = StrictMath.exp(-s2 / 2);
    double density = Double.isFinite(intercept) ? biasCorrection * StrictMath.exp(intercept) : 0;
    return new Fit(density, biasCorrection, Math.max(1, Math.round(2 / StrictMath.expm1(s2))));
  }

  private static int selectDegree(double[] logs) {
    for (int d = HIGHEST_DEGREE; d > 0; d--) {
      double[] weights = weights(logs.length, d, d);
      double term = IntStream.range(0, logs.length).mapToDouble(j -> weights[j] * logs[j]).sum();
      if (Math.abs(term)
          > CriticalValues.normal(TERM_LEVEL)
              * Math.sqrt(LOG_VARIANCE * logs.length * Moments.meanSquare(weights))) {
        return d;
      }
    }
    return 0;
  }

  private static double[] logPeriodogram(double[] x, int points) {
    double floor = MIN_ORDINATE * Moments.meanSquare(x);
    double[] logs = new double[points];
    for (int j = 1; j <= points; j++) {
      logs[j - 1] =
          StrictMath.log(Math.max(floor, (ordinate(x, 2 * j - 1) + ordinate(x, 2 * j)) / 2))
              + LOG_BIAS;
    }
    return logs;
  }

  /** Returns |Σ xₜ exp(−2πi ft/n)|² / n, by Goertzel's recurrence. */
  private static double ordinate(double[] x, int f) {
    double c = 2 * StrictMath.cos(2 * Math.PI * f / x.length);
    double last = 0;
    double before = 0;
    for (double value : x) {
      double next = value + c * last - before;
      before = last;
      last = next;
    }
    return (last * last + before * before - c * last * before) / x.length;
  }

  /** Returns one row of (XᵀX)⁻¹Xᵀ. Frequencies are rescaled, which changes no test or intercept. */
  private static double[] weights(int points, int degree, int row) {
    double[][] design = new double[points][degree + 1];
    for (int j = 1; j <= points; j++) {
      design[j - 1][0] = 1;
      for (int power = 1; power <= degree; power++) {
        design[j - 1][power] = design[j - 1][power - 1] * (4 * j - 1) / (4 * points);
      }
    }
    return new QRDecomposition(MatrixUtils.createRealMatrix(design))
        .getSolver()
        .getInverse()
        .getRow(row);
  }
}
