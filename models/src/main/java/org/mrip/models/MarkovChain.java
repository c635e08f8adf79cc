package org.mrip.models;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * A reversible Markov chain on 2 to 12 states, in which the flows πᵢ Pᵢⱼ between linked states
 * differ by up to a factor of 100. An observation is the state's value, or noise whose mean is that
 * value.
 *
 * <p>With π the stationary distribution, the matrix √πᵢ Pᵢⱼ / √πⱼ is symmetric. If it has
 * eigenvalues λ with unit eigenvectors u, the values f have the variance constant Σ (u · √π f)² (1
 * + λ)/(1 − λ) over all λ below 1. Noise adds its variance, averaged over the states. The time
 * scale is 1/(1 − λ₂), with λ₂ the second largest eigenvalue.
 */
final class MarkovChain implements TestProcess {
  private enum Noise {
    NONE,
    NORMAL,
    EXPONENTIAL,
    BINARY
  }

  /**
   * The least variance constant of the noise, divided by that of the chain. With less, the noise
   * alone would meet the target before the chain is likely to have left its first state, and no
   * data could show that there is another.
   */
  private static final double MIN_NOISE_RATIO = 0.3;

  private final double[] stationary;
  private final double[][] transitions;
  private final double[] values;
  private final Noise noise;
  private final double noiseDeviation;
  private final int firstState;
  private final double timeScale;
  private final double varianceConstant;

  MarkovChain(double wantedTimeScale, boolean noisy, Draws draws) {
    int n = 2 + draws.index(11);
    stationary = new double[n];
    Arrays.setAll(stationary, i -> StrictMath.exp(0.7 * draws.normal()));
    double total = Arrays.stream(stationary).sum();
    Arrays.setAll(stationary, i -> stationary[i] / total);
    transitions = drawTransitions(wantedTimeScale, draws);
    EigenDecomposition spectrum = spectrum(transitions);
    timeScale = 1 / (1 - spectrum.getRealEigenvalue(1));

    double skew = draws.uniform(0, 1);
    boolean binary = !noisy && draws.index(4) == 0;
    double[] signal = new double[n];
    Arrays.setAll(
        signal,
        i ->
            binary
                ? (i == 0 ? 0 : i == n - 1 ? 1 : draws.index(2))
                : StrictMath.exp(skew * draws.normal()) + draws.uniform(0, 1));
    noise = noisy ? Noise.values()[1 + draws.index(3)] : Noise.NONE;
    double level = noise == Noise.BINARY ? draws.logUniform(0.01, 0.7) : 1;
    double noiseVariance = noise == Noise.BINARY ? level * (1 - level) : 1;
    values =
        noisy
            ? scaled(
                signal,
                level,
                noiseVariance / draws.logUniform(MIN_NOISE_RATIO, 5) / constantOf(signal, spectrum))
            : signal;
    noiseDeviation = Math.sqrt(noiseVariance);
    varianceConstant = constantOf(values, spectrum) + average(i -> noiseVarianceIn(values[i]));

    Comparator<Integer> byValue = Comparator.comparingDouble(i -> values[i]);
    List<Integer> states = IntStream.range(0, n).boxed().sorted(byValue).toList();
    firstState = states.get(List.of(0, n - 1, draws.index(n)).get(draws.index(3)));
  }

  @Override
  public DoubleSupplier start(RandomGenerator random) {
    int[] state = {firstState};
    return () -> {
      int from = state[0];
      double u = random.nextDouble() - transitions[from][from];
      for (int to = 0; u >= 0 && to < values.length; to++) {
        u -= to == from ? 0 : transitions[from][to];
        state[0] = u < 0 ? to : from;
      }
      double value = values[from];
      return switch (noise) {
        case NONE -> value;
        case NORMAL -> value + noiseDeviation * random.nextGaussian();
        case EXPONENTIAL -> value * random.nextExponential();
        case BINARY -> random.nextDouble() < value ? 1 : 0;
      };
    };
  }

  @Override
  public double mean() {
    return average(i -> values[i]);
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
        "a chain on %d states, noise %s, from a state of value %.3g",
        values.length,
        noise.name().toLowerCase(Locale.ROOT),
        values[firstState]);
  }

  /**
   * Links neighbouring states and a quarter of the other pairs, and scales the rates to give the
   * wanted time scale. No state is left with a probability above 1/2, so the time scale may be
   * longer than wanted.
   */
  private double[][] drawTransitions(double wantedTimeScale, Draws draws) {
    int n = stationary.length;
    double[][] rates = new double[n][n];
    for (int i = 1; i < n; i++) {
      for (int j = 0; j < i; j++) {
        double flow = j == i - 1 || draws.index(4) == 0 ? draws.logUniform(0.01, 1) : 0;
        rates[i][j] = flow / stationary[i];
        rates[j][i] = flow / stationary[j];
      }
    }
    double step =
        0.5 / Arrays.stream(rates).mapToDouble(row -> Arrays.stream(row).sum()).max().orElseThrow();
    double gap = 1 - spectrum(withStep(rates, step)).getRealEigenvalue(1);
    return withStep(rates, step * Math.min(1, 1 / (gap * wantedTimeScale)));
  }

  private static double[][] withStep(double[][] rates, double step) {
    double[][] p = new double[rates.length][];
    for (int i = 0; i < p.length; i++) {
      p[i] = Arrays.stream(rates[i]).map(rate -> rate * step).toArray();
      p[i][i] = 1 - Arrays.stream(p[i]).sum();
    }
    return p;
  }

  /** Returns the decomposition of the symmetric form, with its eigenvalues in falling order. */
  private static EigenDecomposition spectrum(double[][] p) {
    RealMatrix symmetric = new Array2DRowRealMatrix(p.length, p.length);
    for (int i = 0; i < p.length; i++) {
      for (int j = 0; j < p.length; j++) {
        symmetric.setEntry(i, j, Math.sqrt(p[i][j] * p[j][i]));
      }
    }
    return new EigenDecomposition(symmetric);
  }

  /** Returns the variance constant of the values f, without noise. */
  private double constantOf(double[] f, EigenDecomposition spectrum) {
    double sum = 0;
    for (int k = 1; k < f.length; k++) {
      RealVector u = spectrum.getEigenvector(k);
      double projection = average(i -> u.getEntry(i) * f[i] / Math.sqrt(stationary[i]));
      double lambda = spectrum.getRealEigenvalue(k);
      sum += projection * projection * (1 + lambda) / (1 - lambda);
    }
    return sum;
  }

  /**
   * Gives the signal the mean {@code level} and multiplies its variance by a factor. Then raises
   * negative values to 0 and, if the values are probabilities, lowers those above 1 to 1.
   */
  private double[] scaled(double[] signal, double level, double varianceFactor) {
    double mean = average(i -> signal[i]);
    return Arrays.stream(signal)
        .map(x -> Math.max(0, level + (x - mean) * Math.sqrt(varianceFactor)))
        .map(x -> noise == Noise.BINARY ? Math.min(1, x) : x)
        .toArray();
  }

  private double noiseVarianceIn(double value) {
    return switch (noise) {
      case NONE -> 0;
      case NORMAL -> noiseDeviation * noiseDeviation;
      case EXPONENTIAL -> value * value;
      case BINARY -> value * (1 - value);
    };
  }

  private double average(IntToDoubleFunction ofState) {
    return IntStream.range(0, stationary.length)
        .mapToDouble(i -> stationary[i] * ofState.applyAsDouble(i))
        .sum();
  }
}
