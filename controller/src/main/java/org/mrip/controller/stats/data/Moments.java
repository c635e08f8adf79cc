package org.mrip.controller.stats.data;

/** Sample moments of a short series of batch means. */
public final class Moments {
  private Moments() {}

  public static double mean(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value;
    }
    return sum / x.length;
  }

  /** Returns x less its mean. */
  public static double[] centred(double[] x) {
    double mean = mean(x);
    double[] centred = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      centred[i] = x[i] - mean;
    }
    return centred;
  }

  public static double meanSquare(double[] x) {
    return covariance(x, 0);
  }

  /** Returns the variance with the divisor k − 1. */
  public static double variance(double[] x) {
    return meanSquare(centred(x)) * x.length / (x.length - 1);
  }

  /** Returns the autocovariance of a centred series, with the divisor k. */
  public static double covariance(double[] centred, int lag) {
    double sum = 0;
    for (int i = lag; i < centred.length; i++) {
      sum += centred[i] * centred[i - lag];
    }
    return sum / centred.length;
  }

  /** Returns the autocorrelation of a centred series, or 0 if it does not vary. */
  public static double correlation(double[] centred, int lag) {
    double variance = meanSquare(centred);
    return variance > 0 ? covariance(centred, lag) / variance : 0;
  }

  /** Returns the third or the fourth standardised moment of a centred series that varies. */
  static double standardised(double[] centred, int order) {
    double scale = 1 / Math.sqrt(meanSquare(centred));
    double sum = 0;
    for (double value : centred) {
      double z = value * scale;
      sum += z * z * z * (order == 4 ? z : 1);
    }
    return sum / centred.length;
  }

  /**
   * Returns von Neumann's statistic (1 − Σ (xᵢ − xᵢ₋₁)² / (2 Σ (xᵢ − x̄)²)) √((k² − 1)/(k − 2)). It
   * is near standard normal for independent values, and high under positive correlation.
   */
  public static double vonNeumann(double[] x) {
    int k = x.length;
    double steps = 0;
    for (int i = 1; i < k; i++) {
      steps += (x[i] - x[i - 1]) * (x[i] - x[i - 1]);
    }
    double squares = k * meanSquare(centred(x));
    return squares > 0
        ? (1 - steps / (2 * squares)) * Math.sqrt((k * (double) k - 1) / (k - 2))
        : 0;
  }

  /** Returns the means of neighbouring pairs. */
  static double[] paired(double[] x) {
    double[] pairs = new double[x.length / 2];
    for (int i = 0; i < pairs.length; i++) {
      pairs[i] = (x[2 * i] + x[2 * i + 1]) / 2;
    }
    return pairs;
  }
}
