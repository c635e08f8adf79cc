package org.mrip.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrip.engine.Measure;
import org.mrip.result.EngineResult;
import org.mrip.result.MeasureResult;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

class ExperimentTest {
  @ParameterizedTest
  @CsvSource({"auto,auto", "batch-means,schruben", "spectral,mser", "regenerative,auto"})
  void eachRuleFindsTheMeanWaitFromAFarStart(String method, String warmup) {
    Result result =
        Experiment.of("mm1")
            .set("load", 0.8)
            .set("initial", 300)
            .engines(3)
            .precision(0.02)
            .method(method)
            .warmup(warmup)
            .seed(5)
            .run();
    MeasureResult wait = result.measure("wait");
    assertThat(result.status()).isEqualTo(RunStatus.CONVERGED);
    assertThat(wait.estimate()).isCloseTo(4, withinPercentage(4));
    assertThat(wait.halfWidth()).isLessThanOrEqualTo(0.02 * wait.estimate());
    assertThat(wait.discarded()).isGreaterThan(2000);
    assertThat(result.engines().stream().mapToLong(EngineResult::observations).sum())
        .isEqualTo(wait.observations());
  }

  @Test
  void measuresHaveTargetsOfTheirOwn() {
    Result result =
        Experiment.of("network")
            .measure("queue:absolute=0.2")
            .measure("throughput:precision=0.1%,method=spectral")
            .pace("free")
            .seed(6)
            .run();
    assertThat(result.measure("queue").halfWidth()).isLessThan(0.2);
    assertThat(result.measure("queue").estimate()).isCloseTo(4, within(0.4));
    assertThat(result.measure("throughput").method()).isEqualTo("spectral");
    assertThat(result.measure("throughput").estimate()).isCloseTo(0.4, withinPercentage(0.3));
  }

  @Test
  void chanceDoubtsDoNotHoldUpAThousandMeasures() {
    Result result =
        Processes.on(
                engine -> {
                  List<Measure> measures =
                      IntStream.range(0, 1000).mapToObj(i -> engine.measure("m" + i)).toList();
                  RandomGenerator random = engine.random("all");
                  while (engine.running()) {
                    measures.forEach(measure -> measure.observe(10 + random.nextGaussian()));
                  }
                })
            .engines(1)
            .maxObservations(20_000)
            .run();
    assertThat(result.status()).isEqualTo(RunStatus.CONVERGED);
    assertThat(result.measure("m0").observations()).isLessThan(15_000);
  }

  @Test
  void aJointLevelIsSharedAmongTheMeasures() {
    assertThat(Experiment.of("mm2").joint().seed(1).run().measures())
        .extracting(MeasureResult::confidence)
        .containsExactly(0.975, 0.975);
  }

  @Test
  void theLeastCountHoldsTheRunAndTheCapOverrulesIt() {
    Experiment easy = Processes.of((i, r) -> 10 + r.nextGaussian()).minObservations(50_000);
    assertThat(easy.run().measure("x").observations()).isBetween(50_000L, 53_000L);
    assertThat(easy.maxObservations(20_000).run().measure("x").observations())
        .isBetween(19_900L, 20_000L);
  }

  @Test
  void theTimeCapEndsARunThatWouldNot() {
    assertThat(
            Experiment.of("mm1").precision(1e-6).maxTime(Duration.ofMillis(200)).run().warnings())
        .contains("the run reached --max-time");
  }

  @Test
  void aSimulatorThatOwnsItsLoopIsCalledBack() {
    Result result =
        Processes.on(
                engine -> {
                  AtomicBoolean over = new AtomicBoolean();
                  engine.onStop(() -> over.set(true));
                  while (!over.get()) {
                    engine.measure("x").observe(engine.random("x").nextDouble());
                  }
                })
            .run();
    assertThat(result.status()).isEqualTo(RunStatus.CONVERGED);
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("mrip-engine"));
  }

  @Test
  void whatAModelThrowsComesBackAsTheCause() {
    assertThatThrownBy(Processes.of((i, r) -> List.of(1.0).get((int) i / 100))::run)
        .isInstanceOf(ExperimentException.class)
        .hasMessageContaining("ExperimentTest.java, line")
        .hasCauseInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void anUnknownParameterListsTheKnownOnes() {
    Experiment typo =
        Processes.on(
            engine -> {
              double mean = engine.parameter("mean", 10);
              Processes.observe(engine, (i, r) -> mean + r.nextGaussian(), Long.MAX_VALUE);
            });
    assertThatThrownBy(typo.set("maen", 3)::run)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageEndingWith("it reads: mean");
  }

  @Test
  void regenerativeSaysWhenTheModelMarksNothing() {
    assertThat(
            Experiment.of("ar1")
                .method("regenerative")
                .maxObservations(500_000)
                .engines(1)
                .seed(1)
                .run()
                .warnings())
        .anyMatch(text -> text.contains("regenerate()"));
  }
}
