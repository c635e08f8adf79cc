package org.mrip.controller.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrip.api.Experiment;
import org.mrip.engine.Measure;
import org.mrip.result.MeasureResult;
import org.mrip.result.MeasureStatus;

/** Runs that could give a wrong answer with no warning, or wait for no reason. */
class SilentFaultsTest {
  @TempDir Path folder;

  private static Run awk(String options, String program) {
    return Run.of(
        "run --stdout -n 2 --seed 1 --json " + options + " -- awk -v s={seed}",
        "BEGIN { srand(s); " + program + " }");
  }

  @Test
  void aLimitBelowTheMinimumLeavesTheRunUnmet() {
    Run run =
        Run.of(
                "run --model normal -n 1 --seed 2 --min-observations 1e8 --max-observations 6000"
                    + " --json --out",
                folder)
            .exits(3);
    assertThat(run.err()).contains("short of --min-observations");
    assertThat(run.measure(0).get("status").asText()).isEqualTo("imprecise");
    Run.of("resume --max-observations 20000", folder).exits(3);
    Run.of("resume --min-observations 30001 --max-observations 30001", folder).exits(0);
  }

  @Test
  void aRunThatIsCutShortOfTheGuardSaysSo() {
    assertThat(Run.of("run --model normal -n 1 --seed 2 --max-observations 2000").exits(0).err())
        .contains("rule out a slow start");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto:precision=30%", "spectral:degree=1,absolute=9", "auto:report-only"})
  void aSettingOfAMeasureIsNotOneOfAMethod(String method) {
    assertThat(Run.of("run --model mm1 --method", method).exits(2).err())
        .contains("not a setting of a method");
  }

  @Test
  void pairsThatNeverDifferedGetABound() {
    Run run = Run.of("compare --model bernoulli --set p=0.5,0.5 -n 2 --seed 1 --json").exits(0);
    // By the rule of three, n equal pairs of zeros and ones leave room for a difference of 3/n.
    double ruleOfThree = 3 / run.measure(2).get("observations").asDouble();
    assertThat(run.measure(2).get("upper").asDouble())
        .isBetween(0.99 * ruleOfThree, 3 * ruleOfThree);
    assertThat(run.err()).contains("the same in every pair");
  }

  @ParameterizedTest
  @ValueSource(strings = {"x", "x:p50", "x:absolute=1e-202"})
  void aTinyScaleIsNotConstant(String measure) {
    MeasureResult result =
        Experiment.of(
                engine -> {
                  Measure x = engine.measure("x");
                  RandomGenerator random = engine.random("x");
                  while (engine.running()) {
                    x.observe(1e-200 * (1 + random.nextDouble()));
                  }
                })
            .measure(measure)
            .engines(2)
            .seed(1)
            .run()
            .measures()
            .get(0);
    assertThat(result.status()).isEqualTo(MeasureStatus.CONVERGED);
    assertThat(result.estimate() / 1e-200).isCloseTo(1.5, within(0.03));
    // The standard error of 5,000 uniform values is 0.004.
    assertThat(result.halfWidth() / 1e-200).isBetween(0.004, 0.05);
  }

  @Test
  void replicationsThatLackAMeasureAreCounted() {
    Run run =
        awk("--terminating", "print \"y\", 5 + rand(); x = rand(); if (x < 0.5) print \"x\", x + 1")
            .exits(0);
    JsonNode x = run.measure(1);
    assertThat(run.measure(0).get("missing").asLong()).isZero();
    assertThat(x.get("missing").asLong())
        .isPositive()
        .isEqualTo(run.measure(0).get("observations").asLong() - x.get("observations").asLong());
    assertThat(run.err()).contains("\"x\" is missing from", "over the rest");
  }

  @Test
  void aFileThatLacksAMeasureIsCounted() throws IOException {
    Random random = new Random(1);
    Path both =
        Files.write(
            folder.resolve("both"),
            Stream.concat(
                    Stream.of("a b"),
                    Stream.generate(() -> random.nextDouble() + " " + random.nextDouble())
                        .limit(3000))
                .toList());
    Path one =
        Files.write(
            folder.resolve("one"),
            Stream.concat(
                    Stream.of("a"), Stream.generate(() -> "" + random.nextDouble()).limit(3000))
                .toList());
    assertThat(Run.of("analyze --json", both, one).json().findValues("missing"))
        .extracting(JsonNode::asInt)
        .containsExactly(0, 1);
  }

  @Test
  void aConstantHoldsTheRunOnlyIfItIsNamedOrNothingVaries() {
    String program = "while (1) { print \"delay\", 10 + rand(); print \"collisions\", 0 }";
    Run unnamed = awk("--patience 1e5", program).exits(0);
    assertThat(unnamed.measure(1).get("status").asText()).isEqualTo("constant");
    assertThat(unnamed.measure(1).get("observations").asLong()).isLessThan(20_000);
    assertThat(unnamed.err())
        .contains("any other value is below", "--measure delay --measure collisions");
    assertThat(
            awk("--patience 1e5 --measure delay --measure collisions", program)
                .exits(3)
                .measure(1)
                .get("observations")
                .asLong())
        .isGreaterThanOrEqualTo(100_000);
    assertThat(
            awk("--patience 1e5", "while (1) print 7")
                .exits(3)
                .measure(0)
                .get("observations")
                .asLong())
        .isGreaterThanOrEqualTo(100_000);
  }

  @Test
  void aSeedThatIsSetAgainInTheLoopGetsAWarning() {
    assertThat(
            awk("--quiet", "while (1) { srand(42); for (i = 0; i < 100; i++) print rand() }")
                .exits(0)
                .err())
        .contains("every engine gave the same output");
  }

  @Test
  void aLevelBelowOneHalfGetsAWarning() {
    assertThat(Run.of("run --model normal -n 1 --seed 1 --confidence 0.95%").exits(0).err())
        .contains("level of 0.95%, most intervals miss");
  }

  @Test
  void programsThatHangAreTreatedAsCrashed() {
    assertThat(
            Run.of(
                    "run --stdout -n 2 --idle-timeout 0.3s -- sh -c",
                    "echo $MRIP_SEED; exec sleep 600")
                .exits(1)
                .err())
        .contains("past --idle-timeout");
  }
}
