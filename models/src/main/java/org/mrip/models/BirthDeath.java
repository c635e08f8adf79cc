package org.mrip.models;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A chain on 0 to N that moves up or down by at most 1 in a step. An observation is the state, a 0
 * or 1 whose probability follows the state, or whether the state is above a threshold.
 *
 * <p>With pᵢ the probability of a step up and Fᵢ = Σ πⱼ (fⱼ − mean) over j ≤ i, the values f have
 * the variance constant 2 Σ Fᵢ² / (πᵢ pᵢ) − Var f. Noise adds its variance, averaged over the
 * states. Here π is the stationary distribution. The time scale is 1/(1 − λ₂), with λ₂ the second
 * largest eigenvalue of the transition matrix P.
 */
final class BirthDeath implements TestProcess {
  private enum Kind {
    /** N sources that each turn on and off, as in Ehrenfest's urn. */
    SOURCES,
    /** A loss system with N servers. */
    SERVERS,
    /** One server with room for N. */
    BUFFER
  }

  private enum Form {
    STATE,
    NOISY,
    THRESHOLD
  }

  /**
   * States that are less probable than this are left out of the sums, where they would underflow.
   */
  private static final double NEGLIGIBLE = 1e-200;

  private final Kind kind;
  private final Form form;
  private final double[] up;
  private final double[] down;
  private final double[] stationary;
  private final double[] values;
  private final int firstState;
  private final double timeScale;

  BirthDeath(double wantedTimeScale, Draws draws) {
    kind = draws.oneOf(Kind.class);
    form = draws.oneOf(Form.class);
    double share = draws.uniform(0.2, 0.8);
    int n =
        (int)
            Math.max(
                3,
                kind == Kind.BUFFER
                    ? Math.sqrt(5 * wantedTimeScale)
                    : kind == Kind.SERVERS ? wantedTimeScale / 2 : wantedTimeScale);
    double load =
        kind == Kind.BUFFER
            ? Math.max(0.3, 1 + draws.uniform(-6, 2) / n)
            : 1 - draws.uniform(0, 2) / Math.sqrt(n + 9);
    up = new double[n + 1];
    down = new double[n + 1];
    for (int i = 0; i <= n; i++) {
      double full = (double) i / n;
      up[i] = i == n ? 0 : kind == Kind.SOURCES ? share * (1 - full) : load / (1 + load);
      down[i] =
          i == 0
              ? 0
              : kind == Kind.SOURCES
                  ? (1 - share) * full
                  : (kind == Kind.SERVERS ? full : 1) / (1 + load);
    }
    stationary = stationaryDistribution();
    timeScale = relaxationTime();

    double centre = average(i -> i);
    double deviation = Math.sqrt(average(i -> (i - centre) * (i - centre)));
    double level = draws.logUniform(0.02, 0.7);
    // A state with variance v has a variance constant near 2τv, for the time scale τ.
    double slope =
        Math.sqrt(level * (1 - level) / draws.noiseRatio() / (2 * timeScale)) / deviation;
    double threshold =
        Math.max(0.5, Math.min(n - 0.5, centre + draws.uniform(-1, 1.3) * deviation));
    values = new double[n + 1];
    Arrays.setAll(
        values,
        i ->
            form == Form.STATE
                ? i
                : form == Form.NOISY
                    ? Math.max(0, Math.min(1, level + slope * (i - centre)))
                    : i > threshold ? 1 : 0);
    firstState =
        draws.index(4) == 0
            ? 0
            : (int) Math.max(0, Math.min(n, centre + draws.startOffset() * deviation));
  }

  @Override
  public DoubleSupplier start(RandomGenerator random) {
    int[] state = {firstState};
    return () -> {
      int from = state[0];
      double u = random.nextDouble();
      state[0] += (u < up[from] ? 1 : 0) - (1 - u <= down[from] ? 1 : 0);
      return form != Form.NOISY ? values[from] : random.nextDouble() < values[from] ? 1 : 0;
    };
  }

  @Override
  public double mean() {
    return average(i -> values[i]);
  }

  @Override
  public double varianceConstant() {
    double mean = mean();
    // 2 E[(f − mean) g] − Var f, which summation by parts turns into the formula above.
    double[] solution = solvePoisson(values);
    return average(
        i ->
            (values[i] - mean) * (2 * solution[i] - (values[i] - mean))
                + (form == Form.NOISY ? values[i] * (1 - values[i]) : 0));
  }

  @Override
  public double timeScale() {
    return timeScale;
  }

  @Override
  public String description() {
    return String.format(
        Locale.ROOT,
        "a birth-death chain of %d %s, observed as %s, from state %d",
        up.length - 1,
        kind == Kind.BUFFER ? "places" : kind.name().toLowerCase(Locale.ROOT),
        form.name().toLowerCase(Locale.ROOT),
        firstState);
  }

  private double[] stationaryDistribution() {
    double[] logs = new double[up.length];
    for (int i = 1; i < up.length; i++) {
      logs[i] = logs[i - 1] + StrictMath.log(up[i - 1] / down[i]);
    }
    double top = Arrays.stream(logs).max().orElseThrow();
    double[] weights = Arrays.stream(logs).map(log -> StrictMath.exp(log - top)).toArray();
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  /**
   * Returns 1/(1 − λ₂) by power iteration: it is the largest eigenvalue of the linear map {@link
   * #solvePoisson}.
   */
  private double relaxationTime() {
    double[] f = IntStream.range(0, up.length).asDoubleStream().toArray();
    double norm = 1;
    for (int round = 0; round < 100; round++) {
      double[] g = solvePoisson(f);
      double length = Math.sqrt(average(i -> g[i] * g[i]));
      Arrays.setAll(f, i -> g[i] / length);
      norm = length;
    }
    return norm;
  }

  /**
   * Solves Poisson's equation g − Pg = f − mean(f) for the g with mean 0, from gᵢ₊₁ − gᵢ = −Fᵢ /
   * (πᵢ pᵢ).
   */
  private double[] solvePoisson(double[] f) {
    int n = f.length - 1;
    double mean = average(i -> f[i]);
    double centre = average(i -> i);
    // Each F is summed from its nearer end, so that it is not the small difference of large terms.
    double[] partial = new double[n + 1];
    for (int i = 0; i < centre; i++) {
      partial[i] = (i == 0 ? 0 : partial[i - 1]) + stationary[i] * (f[i] - mean);
    }
    for (int i = n - 1; i >= centre; i--) {
      partial[i] = partial[i + 1] - stationary[i + 1] * (f[i + 1] - mean);
    }
    double[] g = new double[n + 1];
    for (int i = 0; i < n; i++) {
      g[i + 1] = g[i] - (stationary[i] < NEGLIGIBLE ? 0 : partial[i] / (stationary[i] * up[i]));
    }
    double shift = average(i -> g[i]);
    return Arrays.stream(g).map(x -> x - shift).toArray();
  }

  private double average(IntToDoubleFunction ofState) {
    return IntStream.range(0, up.length)
        .mapToDouble(i -> stationary[i] * ofState.applyAsDouble(i))
        .sum();
  }
}
