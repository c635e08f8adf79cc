package org.mrip.controller.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.stats.interval.Interval;
import org.mrip.controller.stats.interval.Method;
import org.mrip.controller.stats.stopping.Assessment;
import org.mrip.controller.stats.stopping.StoppingRule;
import org.mrip.controller.stats.stopping.Target;
import org.mrip.controller.stats.warmup.AutoWarmup;
import org.mrip.controller.text.Values;

/** What every estimator must do. */
class EstimatorContractTest {
  private static final double[] LONG = Fixtures.waits(4, 48_000, 0);
  private static final double[] SHORT = Fixtures.waits(5, 5_003, 0);

  static Stream<String> methods() {
    return Stream.concat(
        Arrays.stream(Method.values()).map(Values::name),
        Stream.of(
            "batch-means:batches=10,gap=0.1",
            "spectral:degree=adaptive",
            "regenerative:interval=fieller",
            "regenerative:interval=jackknife,last-cycle=completed",
            "arma:q=0"));
  }

  private static Interval of(String method, DoubleUnaryOperator change) {
    // Any fixed positions serve as regeneration points for checks of form.
    return Fixtures.follow(
        method,
        i -> i % 50 == 0,
        Arrays.stream(LONG).map(change).toArray(),
        Arrays.stream(SHORT).map(change).toArray());
  }

  private static void assertMoved(String method, double scale, double shift, double tolerance) {
    Interval plain = of(method, x -> x);
    Interval moved = of(method, x -> scale * x + shift);
    assertThat(plain.halfWidth()).isPositive();
    assertThat((moved.estimate() - shift) / scale).isCloseTo(plain.estimate(), within(tolerance));
    assertThat(moved.halfWidth() / Math.abs(scale)).isCloseTo(plain.halfWidth(), within(tolerance));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aShiftMovesTheInterval(String method) {
    assertMoved(method, 1, 1e9, 1e-5);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aScaleStretchesIt(String method) {
    assertMoved(method, 1e-30, 0, 1e-7);
    assertMoved(method, 1e30, 0, 1e-7);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aSignMirrorsIt(String method) {
    assertMoved(method, -1, 0, 1e-7);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void constantDataIsCalledConstant(String method) {
    double[] constant = new double[20_000];
    Arrays.fill(constant, 0.1);
    StoppingRule rule =
        new StoppingRule(new AutoWarmup(), Fixtures.estimator(method), false, false);
    assertThat(
            rule.assess(
                List.of(Fixtures.series(constant, i -> true)), 0.95, new Target(0.05, 0), false))
        .isInstanceOf(Assessment.Constant.class);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void unequalLengthsAreWeightedByAmount(String method) {
    Interval interval = of(method, x -> x);
    double pooled =
        DoubleStream.concat(Arrays.stream(LONG), Arrays.stream(SHORT)).average().orElseThrow();
    assertThat(interval.estimate()).isCloseTo(pooled, withinPercentage(3));
    // The true mean is 1.5, and Daley's variance constant gives a half-width of 0.08.
    assertThat(interval.lower()).isLessThan(1.5);
    assertThat(interval.upper()).isGreaterThan(1.5);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void enginesThatDisagreeGetNoNarrowInterval(String method) {
    StoppingRule rule = new StoppingRule(new AutoWarmup(), Fixtures.estimator(method), true, false);
    List<Series> engines =
        IntStream.range(0, 8)
            .mapToObj(
                e ->
                    Fixtures.series(
                        new Random(e).doubles(4000).map(u -> 10 + e + u).toArray(), i -> true))
            .toList();
    assertThat(rule.assess(engines, 0.95, new Target(0.05, 0), false))
        .isInstanceOf(Assessment.Rejected.class);
  }
}
