package org.mrip.models;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.util.FastMath;

/**
 * A function of G, which is a sum of one to three first-order autoregressions and white noise,
 * scaled to variance 1. An observation is 3 + G (normal), exp(s G) (lognormal), or 1 if G is above
 * a threshold a and otherwise 0 (binary). The time scale is −1/ln φ for the largest coefficient φ.
 *
 * <p>With ρ the correlation of G at some lag, the covariance at that lag is ρ, exp(s²)(exp(s²ρ) −
 * 1), or (1/2π) ∫ exp(−a²/(1 + sin θ)) dθ from 0 to arcsin ρ, for the three forms in that order.
 */
final class AutoregressionSum implements TestProcess {
  private enum Form {
    NORMAL,
    LOGNORMAL,
    BINARY
  }

  private static final double LEVEL = 3;

  /** The largest exponent that a lognormal process may start with. */
  private static final double MAX_START_EXPONENT = 6;

  private static final GaussIntegrator UNIT_INTEGRAL =
      new GaussIntegratorFactory().legendre(12, 0, 1);

  private final double timeScale;
  private final double[] phi;
  private final double[] variances;
  private final double noiseVariance;
  private final Form form;
  private final double scale;
  private final double threshold;
  private final double startOffset;
  private final double varianceConstant;

  AutoregressionSum(double timeScale, Draws draws) {
    this.timeScale = timeScale;
    phi = new double[1 + draws.index(3)];
    variances = new double[phi.length];
    double signalConstant = 0;
    for (int i = 0; i < phi.length; i++) {
      phi[i] = StrictMath.exp(-(i == 0 ? 1 : draws.logUniform(3, 100)) / timeScale);
      double constant = i == 0 ? 1 : draws.logUniform(0.1, 2);
      variances[i] = constant * (1 - phi[i]) / (1 + phi[i]);
      signalConstant += constant;
    }
    double noise = draws.noiseRatio() * signalConstant;
    double total = noise + Arrays.stream(variances).sum();
    Arrays.setAll(variances, i -> variances[i] / total);
    noiseVariance = noise / total;
    form = draws.oneOf(Form.class);
    scale = draws.uniform(0.3, 1.2);
    threshold = draws.uniform(-1, 2.3);
    double offset = draws.startOffset();
    startOffset =
        form == Form.LOGNORMAL
            ? Math.min(offset, MAX_START_EXPONENT / scale / Math.sqrt(variances[0]))
            : offset;
    varianceConstant = sumOfCovariances();
  }

  @Override
  public DoubleSupplier start(RandomGenerator random) {
    double[] state = new double[phi.length];
    state[0] = startOffset * Math.sqrt(variances[0]);
    double[] shocks = new double[phi.length];
    Arrays.setAll(shocks, i -> Math.sqrt(variances[i] * (1 - phi[i] * phi[i])));
    double noise = Math.sqrt(noiseVariance);
    return () -> {
      double sum = noise * random.nextGaussian();
      for (int i = 0; i < state.length; i++) {
        state[i] = phi[i] * state[i] + shocks[i] * random.nextGaussian();
        sum += state[i];
      }
      return form == Form.NORMAL
          ? LEVEL + sum
          : form == Form.LOGNORMAL ? FastMath.exp(scale * sum) : sum > threshold ? 1 : 0;
    };
  }

  @Override
  public double mean() {
    return switch (form) {
      case NORMAL -> LEVEL;
      case LOGNORMAL -> StrictMath.exp(scale * scale / 2);
      case BINARY -> Erf.erfc(threshold / Math.sqrt(2)) / 2;
    };
  }

  @Override
  public double varianceConstant() {
    return varianceConstant;
  }

  @Override
  public double timeScale() {
    return timeScale;
  }

  @Override
  public String description() {
    return String.format(
        Locale.ROOT,
        "%d autoregressions under noise, %s, from %+.1f standard deviations",
        phi.length,
        form.name().toLowerCase(Locale.ROOT),
        startOffset);
  }

  /** Sums over all lags up to 25 time scales, where the correlation is below exp(−25). */
  private double sumOfCovariances() {
    double sum = form == Form.BINARY ? mean() * (1 - mean()) : covariance(1);
    double[] terms = variances.clone();
    for (int lag = 1; lag < 25 * timeScale; lag++) {
      Arrays.setAll(terms, i -> terms[i] * phi[i]);
      sum += 2 * covariance(Arrays.stream(terms).sum());
    }
    return sum;
  }

  private double covariance(double rho) {
    return switch (form) {
      case NORMAL -> rho;
      case LOGNORMAL -> mean() * mean() * StrictMath.expm1(scale * scale * rho);
      case BINARY -> {
        double end = StrictMath.asin(rho);
        yield end
            / (2 * Math.PI)
            * UNIT_INTEGRAL.integrate(
                u -> StrictMath.exp(-threshold * threshold / (1 + StrictMath.sin(u * end))));
      }
    };
  }
}
