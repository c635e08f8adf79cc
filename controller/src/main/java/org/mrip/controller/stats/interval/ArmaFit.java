package org.mrip.controller.stats.interval;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;
import org.mrip.controller.stats.data.Moments;
import org.mrip.controller.text.Figures;

/**
 * The model xₜ = Σ φᵢ xₜ₋ᵢ + eₜ − Σ θⱼ eₜ₋ⱼ, fitted to a centred series by conditional least
 * squares, with zeros before its start. The search is over partial autocorrelations, so that every
 * model tried is stationary and invertible.
 *
 * <p>Source: Box and Jenkins (1976), sections 3.4 and 7.1; Monahan (1984) for the search.
 */
final class ArmaFit {
  private static final double MAX_PARTIAL_CORRELATION = 0.999;
  private static final double DIFFERENCE_STEP = 1e-6;
  private static final double TOLERANCE = 1e-10;
  private static final int MAX_EVALUATIONS = 60;

  private final double[] phi;
  private final double[] theta;
  private final double[] residuals;

  private ArmaFit(double[] x, int p, double[] free) {
    phi = coefficients(Arrays.copyOf(free, p));
    theta = coefficients(Arrays.copyOfRange(free, p, free.length));
    residuals = new double[x.length];
    for (int t = 0; t < x.length; t++) {
      double residual = x[t];
      for (int i = 1; i <= phi.length && i <= t; i++) {
        residual -= phi[i - 1] * x[t - i];
      }
      for (int j = 1; j <= theta.length && j <= t; j++) {
        residual += theta[j - 1] * residuals[t - j];
      }
      residuals[t] = residual;
    }
  }

  static ArmaFit of(double[] centred, int p, int q) {
    double scale = Math.sqrt(Moments.meanSquare(centred));
    double[] best = new double[p + q];
    if (p + q == 0 || scale == 0) {
      return new ArmaFit(centred, p, best);
    }
    double[] x = Arrays.stream(centred).map(value -> value / scale).toArray();
    if (p > 0) {
      best[0] = Moments.correlation(x, 1);
    }
    double[] minVariance = {Double.POSITIVE_INFINITY};
    try {
      var unused =
          new LevenbergMarquardtOptimizer()
              .withCostRelativeTolerance(TOLERANCE)
              .withInitialStepBoundFactor(1)
              .optimize(
                  new LeastSquaresBuilder()
                      .start(best.clone())
                      .target(new double[x.length])
                      .maxEvaluations(MAX_EVALUATIONS)
                      .maxIterations(MAX_EVALUATIONS)
                      .model(
                          point -> {
                            ArmaFit tried = new ArmaFit(x, p, point.toArray());
                            if (tried.residualVariance() < minVariance[0]) {
                              minVariance[0] = tried.residualVariance();
                              Arrays.setAll(best, point::getEntry);
                            }
                            return tried.residualsAndJacobian(x, point.toArray());
                          })
                      .build());
    } catch (MathIllegalStateException notConverged) {
      // An overparameterised model has no unique minimum, so the best point so far is used.
    }
    return new ArmaFit(centred, p, best);
  }

  int terms() {
    return phi.length + theta.length;
  }

  double residualVariance() {
    return Moments.meanSquare(residuals);
  }

  /** Returns σ² (1 − Σθ)² / (1 − Σφ)², the limit of n Var(mean). */
  double varianceConstant() {
    return residualVariance()
        * Math.pow((1 - Arrays.stream(theta).sum()) / (1 - Arrays.stream(phi).sum()), 2);
  }

  /** Returns the p-value of Ljung and Box's Q = n (n + 2) Σ rₖ² / (n − k) on the residuals. */
  double ljungBoxPValue(int lags) {
    double[] centred = Moments.centred(residuals);
    int n = residuals.length;
    double q = 0;
    for (int k = 1; k <= lags; k++) {
      q += n * (n + 2.0) * Math.pow(Moments.correlation(centred, k), 2) / (n - k);
    }
    return 1 - new ChiSquaredDistribution(null, lags - terms()).cumulativeProbability(q);
  }

  /** Returns the model's autocovariances at lags 0 to {@code count} − 1. */
  double[] covariances(int count) {
    int p = phi.length;
    double[] psi = new double[theta.length + 1]; // The first ψ weights of the MA(∞) form.
    double[] forcing = new double[Math.max(count, psi.length + p)];
    for (int j = 0; j < psi.length; j++) {
      psi[j] = maCoefficient(j);
      for (int i = 1; i <= Math.min(j, p); i++) {
        psi[j] += phi[i - 1] * psi[j - i];
      }
    }
    for (int k = 0; k < psi.length; k++) {
      for (int j = k; j < psi.length; j++) {
        forcing[k] += residualVariance() * maCoefficient(j) * psi[j - k];
      }
    }
    // γ(k) − Σ φᵢ γ(k − i) = forcing(k). Lags 0 to p make a closed system, and the rest follow.
    RealMatrix system = new Array2DRowRealMatrix(p + 1, p + 1);
    for (int k = 0; k <= p; k++) {
      system.addToEntry(k, k, 1);
      for (int i = 1; i <= p; i++) {
        system.addToEntry(k, Math.abs(k - i), -phi[i - 1]);
      }
    }
    double[] gamma =
        Arrays.copyOf(
            new LUDecomposition(system, 0)
                .getSolver()
                .solve(new ArrayRealVector(forcing, 0, p + 1))
                .toArray(),
            count);
    for (int k = p + 1; k < count; k++) {
      gamma[k] = forcing[k];
      for (int i = 1; i <= p; i++) {
        gamma[k] += phi[i - 1] * gamma[k - i];
      }
    }
    return gamma;
  }

  /** Names the model and its coefficients, as in {@code ARMA(1, 1) phi 0.62 theta -0.1}. */
  @Override
  public String toString() {
    return "ARMA("
        + phi.length
        + ", "
        + theta.length
        + ")"
        + named(" phi", phi)
        + named(" theta", theta);
  }

  private static String named(String name, double[] values) {
    return values.length == 0
        ? ""
        : name
            + Arrays.stream(values)
                .mapToObj(value -> " " + Figures.fixed(value, 3))
                .collect(Collectors.joining());
  }

  private double maCoefficient(int lag) {
    return lag == 0 ? 1 : -theta[lag - 1];
  }

  private Pair<RealVector, RealMatrix> residualsAndJacobian(double[] x, double[] free) {
    double[][] jacobian = new double[x.length][free.length];
    for (int i = 0; i < free.length; i++) {
      double[] moved = free.clone();
      moved[i] += DIFFERENCE_STEP;
      double[] other = new ArmaFit(x, phi.length, moved).residuals;
      for (int t = 0; t < x.length; t++) {
        jacobian[t][i] = (other[t] - residuals[t]) / DIFFERENCE_STEP;
      }
    }
    return new Pair<>(
        new ArrayRealVector(residuals, false), new Array2DRowRealMatrix(jacobian, false));
  }

  /** Maps real numbers to partial autocorrelations, then to coefficients by Durbin's recursion. */
  private static double[] coefficients(double[] free) {
    double[] current = new double[free.length];
    for (int k = 0; k < free.length; k++) {
      double partial = MAX_PARTIAL_CORRELATION * StrictMath.tanh(free[k]);
      double[] previous = current.clone();
      for (int i = 0; i < k; i++) {
        current[i] = previous[i] - partial * previous[k - 1 - i];
      }
      current[k] = partial;
    }
    return current;
  }
}
