package org.mrip.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrip.controller.stats.interval.Method;
import org.mrip.controller.text.Values;
import org.mrip.engine.Level;
import org.mrip.result.EngineStatus;
import org.mrip.result.MeasureResult;
import org.mrip.result.MeasureStatus;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

/** Inputs on which tools of this kind are known to fail. Z is standard normal. */
class HardCasesTest {
  private static final int PATIENCE = 200_000;

  static Stream<String> methods() {
    return Arrays.stream(Method.values()).map(Values::name);
  }

  private static MeasureResult only(Experiment experiment) {
    return experiment.run().measures().get(0);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aNegativeMeanTakesAsLongAsAPositiveOne(String method) {
    MeasureResult up =
        only(Processes.of((i, r) -> 10 + r.nextGaussian()).precision(0.002).method(method));
    MeasureResult down =
        only(Processes.of((i, r) -> -10 - r.nextGaussian()).precision(0.002).method(method));
    assertThat(down.status()).isEqualTo(MeasureStatus.CONVERGED);
    assertThat(down.observations()).isEqualTo(up.observations());
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aHugeOffsetChangesNothing(String method) {
    MeasureResult plain =
        only(Processes.of((i, r) -> r.nextGaussian()).absolute(0.01).method(method));
    MeasureResult far =
        only(Processes.of((i, r) -> 1e9 + r.nextGaussian()).absolute(0.01).method(method));
    assertThat(far.observations()).isEqualTo(plain.observations()).isBetween(25_000L, 200_000L);
    assertThat(far.halfWidth()).isCloseTo(plain.halfWidth(), withinPercentage(0.1));
  }

  @Test
  void aMeanOfZeroEndsNearZero() {
    Result result = Processes.of((i, r) -> r.nextGaussian()).patience(PATIENCE).run();
    assertThat(result.measure("x").status()).isEqualTo(MeasureStatus.NEAR_ZERO);
    assertThat(result.measure("x").remaining()).isNaN();
    assertThat(result.warnings()).anyMatch(text -> text.contains("--absolute"));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void zerosBeforeARareEventDoNotConverge(String method) {
    MeasureResult x =
        only(
            Processes.of((i, r) -> i > 5000 && r.nextDouble() < 1e-4 ? 1 : 0)
                .precision(0.1)
                .method(method));
    assertThat(x.status()).isEqualTo(MeasureStatus.CONVERGED);
    assertThat(x.observations()).isGreaterThan(3_000_000);
    assertThat(x.estimate()).isCloseTo(1e-4, withinPercentage(20));
  }

  @Test
  void aMeasureOfZerosEndsConstantWithItsBound() {
    Result result = Processes.pair((i, r) -> 0).measure("A").measure("B").patience(300_000).run();
    assertThat(result.status()).isEqualTo(RunStatus.UNMET);
    assertThat(result.measures())
        .extracting(MeasureResult::status)
        .containsExactly(MeasureStatus.CONVERGED, MeasureStatus.CONSTANT);
    // The rule of three: 3/n, for n a little over the patience.
    assertThat(result.warnings())
        .anyMatch(text -> text.matches(".*below 0.00000?(1|9\\d?) at 95%.*"));
  }

  @Test
  void aReportOnlyMeasureDoesNotHoldTheRun() {
    Result result = Processes.pair((i, r) -> 0).measure("B:report-only").run();
    assertThat(result.status()).isEqualTo(RunStatus.CONVERGED);
    assertThat(result.measure("A").observations()).isLessThan(10_000);
    assertThat(result.measure("B").status()).isEqualTo(MeasureStatus.CONSTANT);
  }

  @Test
  void constantsWithAndWithoutRoundingAreConstant() {
    assertThat(only(Processes.of((i, r) -> 0.1).patience(PATIENCE)))
        .returns(MeasureStatus.CONSTANT, MeasureResult::status)
        .returns(0.1, MeasureResult::estimate);
    assertThat(
            only(Processes.of((i, r) -> (0.37 * (double) i + 1.1) - 0.37 * (double) i)
                    .patience(PATIENCE))
                .status())
        .isEqualTo(MeasureStatus.CONSTANT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "batch-means", "spectral", "regenerative"})
  void aCapFiresAndSaysHowMuchMoreIsNeeded(String method) {
    Result result =
        Processes.pair((i, r) -> 1 + 10 * r.nextGaussian())
            .maxObservations(10_000)
            .method(method)
            .run();
    assertThat(result.status()).isEqualTo(RunStatus.UNMET);
    assertThat(result.measures())
        .extracting(MeasureResult::status)
        .containsExactly(MeasureStatus.CONVERGED, MeasureStatus.IMPRECISE);
    assertThat(result.measure("B").observations()).isBetween(9_900L, 10_000L);
    assertThat(result.measure("B").remaining()).isBetween(80_000.0, 600_000.0); // Theory: 143,700.
  }

  @ParameterizedTest
  @MethodSource("methods")
  void anUnstableQueueAndARandomWalkHaveNoSteadyState(String method) {
    for (Experiment unstable :
        List.of(Experiment.of("mm1").set("load", 1.1), Experiment.of("ar1").set("phi", 1))) {
      MeasureResult result = only(unstable.engines(2).seed(3).method(method).patience(PATIENCE));
      assertThat(result.status()).isEqualTo(MeasureStatus.NO_STEADY_STATE);
      assertThat(result.hasInterval()).isFalse();
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void negativeCorrelationGivesAFiniteWidth(String method) {
    MeasureResult alternating = only(Processes.of((i, r) -> (double) (i & 1)).method(method));
    assertThat(alternating.status()).isEqualTo(MeasureStatus.CONVERGED);
    assertThat(alternating.contains(0.5)).isTrue();
    if (!method.equals("regenerative")) {
      MeasureResult ar =
          only(
              Experiment.of("ar1")
                  .set("phi", -0.9)
                  .set("mean", 10)
                  .engines(2)
                  .seed(4)
                  .method(method));
      assertThat(ar.halfWidth()).isBetween(0.0, 0.5);
      assertThat(ar.estimate()).isCloseTo(10, within(0.1));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "none", "mser", "schruben", "333"})
  void aLevelIsAveragedOverTime(String warmup) {
    MeasureResult level =
        only(
            Processes.on(
                    engine -> {
                      Level queue = engine.level("queue");
                      for (double t = 0; engine.running(); t += 10) {
                        queue.set(t, 0);
                        queue.set(t + 9, 77);
                        queue.set(t + 9, 10);
                      }
                    })
                .warmup(warmup)
                .precision(0.01));
    assertThat(level.status()).isEqualTo(MeasureStatus.CONVERGED);
    assertThat(level.estimate()).isCloseTo(1, within(0.01));
  }

  @Test
  void nanFailsTheRun() {
    assertThatThrownBy(Processes.of((i, r) -> i == 500 ? Double.NaN : 10 + r.nextGaussian())::run)
        .isInstanceOf(ExperimentException.class)
        .hasMessageMatching("engine \\d gave NaN for \"x\" at observation 500");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lockstep", "free"})
  void enginesThatIgnoreTheirSeedsAreRefused(String pace) {
    Experiment copies =
        Processes.on(
            engine -> {
              Random own = new Random(42);
              Processes.observe(
                  engine, (i, unused) -> own.nextDouble() < 0.01 ? 1 : 0, Long.MAX_VALUE);
            });
    assertThatThrownBy(copies.precision(0.005).pace(pace)::run)
        .hasMessageContaining("identical output")
        .hasMessageContaining("MRIP_SEED");
  }

  @Test
  void onlyTheEnginesThatAreCopiesAreNamed() {
    Experiment two =
        Processes.on(
            engine -> {
              Random own = new Random(engine.id() % 2 == 1 ? 42 : engine.id());
              Processes.observe(engine, (i, unused) -> 10 + own.nextGaussian(), Long.MAX_VALUE);
            });
    assertThatThrownBy(two::run).hasMessageStartingWith("engines 1, 3 give");
  }

  @Test
  void aNamedMeasureThatComesLateInOneEngineHasItsSay() {
    Result result =
        Processes.on(
                engine ->
                    Processes.observe(
                        engine,
                        (i, r) -> {
                          if (engine.id() == 3 && i > 50_000 && i % 100 == 0) {
                            engine.measure("late").observe(5 + r.nextGaussian());
                          }
                          return 10 + r.nextGaussian();
                        },
                        Long.MAX_VALUE))
            .measure("x")
            .measure("late")
            .run();
    assertThat(result.status()).isEqualTo(RunStatus.CONVERGED);
    assertThat(result.measure("late").estimate()).isCloseTo(5, within(0.2));
  }

  @Test
  void aMisspeltMeasureIsReportedWithTheNamesThatCame() {
    Result result = Experiment.of("mm1").measure("wiat").patience(PATIENCE).run();
    assertThat(result.measure("wiat").status()).isEqualTo(MeasureStatus.NO_DATA);
    assertThat(result.warnings()).anyMatch(text -> text.endsWith("wait, response"));
  }

  @Test
  void ifAllEnginesEndFirstTheResultHasWhatThereIs() {
    Result result =
        Processes.on(
                engine ->
                    Processes.observe(
                        engine, (i, r) -> 1 + r.nextGaussian(), 1001L * (engine.id() + 1)))
            .precision(0.001)
            .run();
    assertThat(result.status()).isEqualTo(RunStatus.UNMET);
    assertThat(result.measure("x").observations()).isEqualTo(10_010);
    assertThat(result.engines()).allMatch(engine -> engine.status() == EngineStatus.FINISHED);
  }

  @Test
  void randomDelaysDoNotChangeADigitInLockstep() {
    Processes.Source delayed =
        (i, r) -> {
          if (ThreadLocalRandom.current().nextInt(5000) == 0) {
            LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(30_000_000));
          }
          return r.nextExponential();
        };
    Result steady = Processes.of((i, r) -> r.nextExponential()).precision(0.01).run();
    assertThat(Processes.of(delayed).precision(0.01).run())
        .usingRecursiveComparison()
        .ignoringFields("seconds")
        .isEqualTo(steady);
  }
}
