package org.mrip.controller.analysis;

import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Erf;

/** Two-sided critical values. */
public final class Critical {
  private static final double ACCURACY = 1e-9;

  private Critical() {}

  public static double normal(double confidence) {
    return Math.sqrt(2) * Erf.erfInv(confidence);
  }

  public static double student(double confidence, double freedom) {
    double z = normal(confidence);
    double s = z * z;
    if (freedom < 8 * Math.max(s, 2)) {
      return new TDistribution(null, freedom, ACCURACY)
          .inverseCumulativeProbability((1 + confidence) / 2);
    }
    // Abramowitz and Stegun 26.7.5 is good to seven digits here, and spares a search for the root.
    double g1 = (s + 1) / 4;
    double g2 = ((5 * s + 16) * s + 3) / 96;
    double g3 = (((3 * s + 19) * s + 17) * s - 15) / 384;
    double g4 = ((((79 * s + 776) * s + 1482) * s - 1920) * s - 945) / 92160;
    return z * (1 + (g1 + (g2 + (g3 + g4 / freedom) / freedom) / freedom) / freedom);
  }
}
