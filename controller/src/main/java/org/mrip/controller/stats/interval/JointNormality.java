package org.mrip.controller.stats.interval;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.mrip.controller.stats.data.Moments;

/**
 * Malkovich and Afifi's multivariate Shapiro-Wilk test, for 16 vectors of 4. With the vectors yᵢ
 * centred, A = Σ yᵢyᵢᵀ, and y† the one for which yᵀA⁻¹y is greatest, let Zᵢ = y†ᵀA⁻¹yᵢ in
 * increasing order. Then W* = (Σ aᵢZᵢ)² / y†ᵀA⁻¹y†, and a low value rejects.
 *
 * <p>Source: Steiger and Wilson (1999), section 4.3.
 */
final class JointNormality {
  static final int VECTORS = 16;
  static final int DIMENSION = 4;

  private static final double LEVEL = 0.10;
  private static final int TRIALS = 10_000;

  /** The upper half of Shapiro and Wilk's (1965) coefficients for 16 values. */
  private static final double[] COEFFICIENTS = {
    0.5056, 0.3290, 0.2521, 0.1939, 0.1447, 0.1005, 0.0593, 0.0196
  };

  /** The critical value at 0.1, by simulation. Random's sequence is fixed by its specification. */
  static final double CRITICAL_VALUE = simulate(new Random(1965));

  private JointNormality() {}

  /** Returns W*, or 0 if the vectors do not span their space. */
  static double statistic(double[][] vectors) {
    RealMatrix y = new Array2DRowRealMatrix(vectors);
    for (int c = 0; c < DIMENSION; c++) {
      y.setColumn(c, Moments.centred(y.getColumn(c)));
    }
    RealMatrix a = y.transpose().multiply(y);
    DecompositionSolver solver =
        new LUDecomposition(a, Double.MIN_NORMAL + 1e-12 * a.getTrace()).getSolver();
    if (!solver.isNonSingular()) {
      return 0;
    }
    RealMatrix products = y.multiply(solver.solve(y.transpose()));
    int farthest = 0;
    for (int i = 1; i < VECTORS; i++) {
      farthest = products.getEntry(i, i) > products.getEntry(farthest, farthest) ? i : farthest;
    }
    double[] z = products.getRow(farthest);
    Arrays.sort(z);
    double sum = 0;
    for (int i = 0; i < COEFFICIENTS.length; i++) {
      sum += COEFFICIENTS[i] * (z[VECTORS - 1 - i] - z[i]);
    }
    return sum * sum / products.getEntry(farthest, farthest);
  }

  private static double simulate(Random random) {
    double[] statistics = new double[TRIALS];
    double[][] vectors = new double[VECTORS][DIMENSION];
    for (int trial = 0; trial < TRIALS; trial++) {
      for (double[] vector : vectors) {
        Arrays.setAll(vector, i -> random.nextGaussian());
      }
      statistics[trial] = statistic(vectors);
    }
    Arrays.sort(statistics);
    return statistics[(int) (LEVEL * TRIALS)];
  }
}
