package org.mrip.controller.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrip.proto.Block;
import org.mrip.proto.Span;
import org.mrip.result.MeasureResult;
import org.mrip.result.MeasureStatus;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

/** Statuses, limits and levels. {@link ScriptedRun} derives the intervals; a round adds 300. */
class RunStatusTest {
  @Test
  void aMetTargetEndsTheRunAtTheMinimumLength() {
    ScriptedRun run = ScriptedRun.start("engines=3 min-observations=9000");
    Result result = run.roundsUntilOver(0.1, 10);
    assertThat(result.status()).isEqualTo(RunStatus.CONVERGED);
    assertThat(result.warnings()).isEmpty();
    MeasureResult x = result.measure("x");
    assertThat(x.observations()).isEqualTo(9000);
    assertThat(x.discarded()).isZero();
    assertThat(x.remaining()).isZero();
    assertThat(x.estimate()).isCloseTo(10, within(1e-9));
    assertThat(x.halfWidth()).isCloseTo(ScriptedRun.halfWidth(0.1, 0.95), within(1e-6));
    assertThat(run.acks.get(0).sequence())
        .as("the deciding round is not acknowledged")
        .isEqualTo(29);
  }

  @Test
  void theRunDoesNotStopOnAnOutdatedCheck() {
    ScriptedRun run = ScriptedRun.start("engines=3 min-observations=9000");
    IntStream.range(0, 29).forEach(i -> run.round(0.1, 10));
    run.round(30, 10); // Now d = (2.9 + 30) / 30, so the half-width is 2.7.
    assertThat(run.controller.isOver()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"600, 600", "650, 600", "700, 700"})
  void theObservationLimitKeepsWholeBlocksAndForecastsTheRest(long limit, long kept) {
    ScriptedRun run = ScriptedRun.start("engines=3 max-observations=" + limit);
    Result result = run.roundsUntilOver(1, 10);
    assertThat(result.status()).isEqualTo(RunStatus.UNMET);
    assertThat(result.warnings()).hasSize(2).contains("the run reached --max-observations");
    MeasureResult x = result.measure("x");
    assertThat(x.status()).isEqualTo(MeasureStatus.IMPRECISE);
    assertThat(x.observations()).isEqualTo(kept);
    // The half-width shrinks as 1/√n, and the target is 5% of the estimate.
    double needed = (double) kept * Math.pow(x.halfWidth() / (0.05 * x.estimate()), 2);
    assertThat(x.remaining()).isCloseTo(needed - (double) kept, within(1.0));
  }

  @Test
  void theTimeLimitCountsFromTheStart() {
    ScriptedRun run = ScriptedRun.start("engines=3 max-time=4s");
    run.elapse(3.5);
    assertThat(run.controller.isOver()).isFalse();
    run.elapse(0.5);
    Result result = run.controller.result();
    assertThat(result.status()).isEqualTo(RunStatus.UNMET);
    assertThat(result.seconds()).isEqualTo(4);
    assertThat(result.warnings())
        .containsExactly("the run reached --max-time", "no engine observed anything");
  }

  @Test
  void aMeanOfZeroIsGivenUpWhenPatienceRunsOutUnlessItsTargetIsAbsolute() {
    ScriptedRun run = ScriptedRun.start("engines=3 patience=6000");
    MeasureResult x = run.roundsUntilOver(1, 0.5).measure("x");
    assertThat(x.status()).isEqualTo(MeasureStatus.NEAR_ZERO);
    assertThat(x.observations()).isEqualTo(6000);
    assertThat(x.remaining()).isNaN();
    assertThat(run.warnings).singleElement().asString().contains("--absolute");

    run = ScriptedRun.start("engines=3 patience=600 absolute=1 max-observations=1200");
    assertThat(run.roundsUntilOver(1, 0.5).measure("x").status())
        .isEqualTo(MeasureStatus.IMPRECISE);
  }

  @Test
  void aConstantMeasureEndsWithABoundOnOtherValues() {
    ScriptedRun run = ScriptedRun.start("engines=1 measure=x patience=3000");
    for (int i = 0; i < 30; i++) {
      assertThat(run.controller.isOver()).isFalse();
      run.send(0, false, Span.NONE, new Block(0, 100, 100, 7, 0, null));
    }
    Result result = run.controller.result();
    assertThat(result.status()).isEqualTo(RunStatus.UNMET);
    assertThat(result.measure("x").status()).isEqualTo(MeasureStatus.CONSTANT);
    assertThat(result.measure("x").estimate()).isEqualTo(7);
    // 1 − 0.05^(1/3000) = 0.000998, as the rule of three also gives.
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("below 0.001", "x:report-only");
  }

  @Test
  void aMethodThatGivesNoIntervalLeavesThePlainMean() {
    ScriptedRun run = ScriptedRun.start("engines=1"); // The method needs two engines.
    run.send(0, 4);
    run.send(0, 6);
    Result result = run.interrupt();
    assertThat(result.status()).isEqualTo(RunStatus.INTERRUPTED);
    assertThat(result.measure("x").status()).isEqualTo(MeasureStatus.TOO_SHORT);
    assertThat(result.measure("x").estimate()).isEqualTo(5);
    assertThat(result.measure("x").hasInterval()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"patience=1500, 5", "max-observations=900, 3"})
  void aMisspeltMeasureIsReportedWithTheRealNames(String limit, int rounds) {
    ScriptedRun run = ScriptedRun.start("engines=3 measure=typo " + limit);
    Result result = run.roundsUntilOver(1, 10);
    assertThat(run.controller.acknowledged(0)).isEqualTo(rounds);
    assertThat(result.status()).isEqualTo(RunStatus.UNMET);
    assertThat(result.measures())
        .extracting(MeasureResult::status)
        .containsExactly(MeasureStatus.NO_DATA);
    assertThat(result.warnings())
        .anyMatch(text -> text.contains("\"typo\"") && text.endsWith(": x"));
  }

  @ParameterizedTest
  @CsvSource({"measure=y, UNMET, 1200", "measure=y:report-only, CONVERGED, 300"})
  void onlyAReportOnlyMeasureMayMissItsTarget(String option, RunStatus status, long length) {
    ScriptedRun run = ScriptedRun.start("engines=3 max-observations=1200 measure=x " + option);
    run.measures = List.of("x", "y");
    Result result = run.roundsUntilOver(1, 100, 10);
    assertThat(result.status()).isEqualTo(status);
    assertThat(result.measure("x").observations()).isEqualTo(length);
    assertThat(result.measure("x").status()).isEqualTo(MeasureStatus.CONVERGED);
    assertThat(result.measure("y").status()).isEqualTo(MeasureStatus.IMPRECISE);
  }

  @ParameterizedTest
  @CsvSource({"patience=600, 600", "patience=600 max-observations=1200, 1200"})
  void withOnlyReportOnlyMeasuresALimitOverrulesThePatience(String limits, long length) {
    ScriptedRun run = ScriptedRun.start("engines=3 measure=x:report-only " + limits);
    assertThat(run.roundsUntilOver(1, 10).measure("x").observations()).isEqualTo(length);
  }

  /** Bonferroni's inequality gives each of two intervals the level 1 − 0.1/2. */
  @ParameterizedTest
  @CsvSource({"false, 0.9", "true, 0.95"})
  void aJointLevelIsSharedAmongTheMeasures(boolean joint, double level) {
    ScriptedRun run = ScriptedRun.start("engines=3 confidence=0.9 joint=" + joint);
    run.measures = List.of("x", "y");
    assertThat(run.roundsUntilOver(1, 100, 200).measures())
        .hasSize(2)
        .allSatisfy(
            measure -> {
              assertThat(measure.confidence()).isCloseTo(level, within(1e-12));
              assertThat(measure.halfWidth())
                  .isCloseTo(ScriptedRun.halfWidth(1, level), within(1e-6));
            });
  }

  @Test
  void aComparisonSharesItsLevelAmongTheDifferences() {
    ScriptedRun run =
        ScriptedRun.start("engines=3 configuration=a=1 configuration=a=2 configuration=a=3");
    run.measures = List.of("x #1", "x #2", "x #3");
    run.send(0, 10, 12, 14);
    run.send(1, 20, 23, 25);
    run.send(2, 30, 34, 36);
    Result result = run.interrupt();
    assertThat(result.measures()).hasSize(5);
    // The paired differences are 2, 3, 4 and 4, 5, 6; each has the level 1 − 0.05/2.
    assertThat(result.measure("x #2 - #1").estimate()).isCloseTo(3, within(1e-9));
    assertThat(result.measure("x #3 - #1").estimate()).isCloseTo(5, within(1e-9));
    assertThat(result.measure("x #3 - #1").confidence()).isCloseTo(0.975, within(1e-12));
  }

  @Test
  void theFirstFailureOverturnsAResultAndRemovesItsIntervals() {
    ScriptedRun run = ScriptedRun.start("engines=3");
    run.roundsUntilOver(0.1, 10);
    run.controller.abort("ignored, since the run is over");
    assertThat(run.interrupt().status()).isEqualTo(RunStatus.CONVERGED);
    run.controller.fail("first", false);
    run.controller.fail("second", true);
    Result result = run.controller.result();
    assertThat(result.status()).isEqualTo(RunStatus.FAILED);
    assertThat(result.error()).isEqualTo("first");
    assertThat(run.controller.isUsageError()).isFalse();
    assertThat(result.measure("x").status()).isEqualTo(MeasureStatus.TOO_SHORT);
    assertThat(result.measure("x").hasInterval()).isFalse();
  }

  @Test
  void aMeasureThatGrowsWithoutBoundHasNoSteadyState() {
    ScriptedRun run = ScriptedRun.start("engines=3 patience=6000 guard=on warmup=auto method=auto");
    for (int i = 0; i < 2000 && !run.controller.isOver(); i++) {
      run.round(0.1, i);
    }
    MeasureResult x = run.controller.result().measure("x");
    assertThat(x.status()).isEqualTo(MeasureStatus.NO_STEADY_STATE);
    assertThat(x.observations()).isGreaterThanOrEqualTo(6000);
    assertThat(x.hasInterval()).isFalse();
  }

  @Test
  void aFixedWarmupIsDiscardedEvenIfItOutlastsThePatience() {
    ScriptedRun run = ScriptedRun.start("engines=3 patience=30 warmup=800");
    IntStream.range(0, 8).forEach(i -> run.round(0.1, 50));
    Result result = run.roundsUntilOver(0.1, 10);
    assertThat(result.status()).isEqualTo(RunStatus.CONVERGED);
    assertThat(result.measure("x").discarded()).isEqualTo(3 * 800);
    assertThat(result.measure("x").estimate()).isCloseTo(10, within(1e-9));
    assertThat(result.warnings()).singleElement().asString().startsWith("more engines would not");
  }

  @Test
  void aMeasureThatIsNoLongerObservedIsGivenUp() {
    ScriptedRun run = ScriptedRun.start("engines=3 patience=1500");
    run.measures = List.of("x", "y");
    run.round(1, 100, 10);
    Result result = run.roundsUntilOver(1, 100);
    assertThat(result.measure("x").observations()).isEqualTo(300 + 1500);
    assertThat(result.measure("y").status()).isEqualTo(MeasureStatus.IMPRECISE);
  }

  @ParameterizedTest
  @CsvSource({"4096, false", "4097, true"})
  void theLimitOnMeasuresAppliesToAllEnginesTogether(int names, boolean fails) {
    ScriptedRun run = ScriptedRun.start("engines=2 measure=x");
    run.send(0, 1);
    run.measures = IntStream.range(1, names).mapToObj(i -> "m" + i).toList();
    run.send(1, 1);
    assertThat(run.controller.isOver()).isEqualTo(fails);
  }

  @Test
  void theTimeLeftIsTheRemainingObservationsOverTheRate() {
    ScriptedRun run = ScriptedRun.start("engines=3");
    for (int i = 0; i < 4; i++) {
      run.elapse(2);
      run.round(1, 10);
    }
    RunProgress progress = run.controller.progress();
    double remaining = 1200 * (Math.pow(ScriptedRun.halfWidth(1, 0.95) / 0.5, 2) - 1);
    assertThat(progress.secondsLeft()).isCloseTo(remaining / 150, within(0.01));
    assertThat(progress.working()).isEqualTo(3);
    assertThat(progress.engines().get(0).rate()).isEqualTo(50);
  }
}
