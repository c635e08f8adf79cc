package org.mrip.controller.stats.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mrip.controller.stats.Fixtures;
import org.mrip.controller.text.Values;

/** What every estimator must do. */
class EstimatorContractTest {
  private static final double[] LONG = Fixtures.waits(4, 48_000, 0);
  private static final double[] SHORT = Fixtures.waits(5, 5_003, 0);

  private static final Map<String, Interval> PLAIN = new ConcurrentHashMap<>();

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
    // These properties hold whichever positions are marked as regeneration points.
    return Fixtures.follow(
        method,
        i -> i % 50 == 0,
        Arrays.stream(LONG).map(change).toArray(),
        Arrays.stream(SHORT).map(change).toArray());
  }

  private static Interval plain(String method) {
    return PLAIN.computeIfAbsent(method, key -> of(key, x -> x));
  }

  private static void assertMoved(String method, double scale, double shift, double tolerance) {
    Interval plain = plain(method);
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
  void constantDataGetsAnIntervalOfNoWidth(String method) {
    Interval interval = of(method, x -> 0.1);
    assertThat(new double[] {interval.lower(), interval.estimate(), interval.upper()})
        .containsOnly(0.1);
  }

  /** As many independent values with the same variance would give a half-width of 0.014. */
  @ParameterizedTest
  @MethodSource("methods")
  void periodicDataGetsANarrowInterval(String method) {
    double[] x = IntStream.range(0, 10_000).mapToDouble(i -> i % 2 == 0 ? 4 : 6).toArray();
    Interval interval = Fixtures.follow(method, i -> i % 50 == 0, x, x);
    assertThat(interval.estimate()).isCloseTo(5, within(1e-9));
    assertThat(interval.halfWidth()).isBetween(0.0, 0.001);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void enginesAreWeightedByLength(String method) {
    // The pooled mean moves by 0.1 × 5,003/53,003 = 0.009, and the mean of the two means by 0.05.
    double[] raised = Arrays.stream(SHORT).map(x -> x + 0.1).toArray();
    Interval moved = Fixtures.follow(method, i -> i % 50 == 0, LONG, raised);
    assertThat(moved.estimate() - plain(method).estimate()).isCloseTo(0.009, within(0.005));
  }

  /** The true mean is 1.5, and Daley's (1968) variance constant gives a half-width of 0.08. */
  @ParameterizedTest
  @MethodSource("methods")
  void theIntervalOfAQueueCoversItsMeanAndHasAboutTheRightWidth(String method) {
    Interval interval = plain(method);
    assertThat(1.5).isBetween(interval.lower(), interval.upper());
    if (!method.equals("replication")) { // It has 1 degree of freedom here.
      assertThat(interval.halfWidth()).isBetween(0.05, 0.13);
    }
  }

  /** An estimator that centred each engine on its own mean would give both the same width. */
  @ParameterizedTest
  @MethodSource("methods")
  void enginesThatDisagreeGetNoNarrowInterval(String method) {
    Interval agreeing = ofEightEngines(method, 0);
    Interval disagreeing = ofEightEngines(method, 1);
    // The half-width for 32,000 uniform numbers is 1.96 / √(12 × 32,000).
    assertThat(agreeing.halfWidth()).isCloseTo(0.00316, withinPercentage(60));
    if (method.equals("batch-means")) {
      assertThat(disagreeing).as("the batch means fail the independence test").isNull();
    } else {
      assertThat(disagreeing.halfWidth()).isGreaterThan(5 * agreeing.halfWidth());
    }
  }

  private static Interval ofEightEngines(String method, double spacing) {
    double[][] engines = new double[8][];
    Arrays.setAll(
        engines, e -> new SplittableRandom(e).doubles(4000).map(u -> u + spacing * e).toArray());
    return Fixtures.follow(method, i -> true, engines);
  }
}
