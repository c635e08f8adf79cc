package org.mrip.controller.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrip.controller.cli.Run;
import org.mrip.controller.cli.SampleProgram;
import org.mrip.controller.report.CoverageTally;
import org.mrip.controller.stats.data.Proportion;
import org.mrip.controller.stats.stopping.Target;
import org.mrip.models.Truth;
import org.mrip.result.MeasureResult;
import org.mrip.result.MeasureStatus;

/** A small seeded slice of the coverage grid, and the instrument that measures it. */
class CoverageTest {
  @TempDir Path folder;

  private static JsonNode study(String options) {
    return Run.of("coverage --json --seed 2026 " + options).exits(0).json();
  }

  /** With 500 runs and a true 95%, a cell falls below 92% about once in 700 seeds. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "mm1 --set load=0.8 --measure wait -n 1",
        "mm1 --set load=0.7 --set initial=50 --measure wait -n 8 --pace free --speeds 1,10 --joins"
            + " 0,0,500",
        "chain -n 1",
        "ar1 --set phi=0.98 -n 8",
        "chain -n 2 --method spectral"
      })
  void theGuardIsWhatMakesALooseTargetHold(String model) {
    String cell = "--runs 500 --precision 30% --model " + model;
    assertThat(study(cell).get("coverage").asDouble()).isGreaterThanOrEqualTo(0.92);
    assertThat(study(cell + " --guard off").get("coverage").asDouble()).isLessThan(0.92);
  }

  /** Judged by the variance of its single waits, this queue's runs end early, and cover 65%. */
  @Test
  void manyEnginesDoNotLowerCoverageWhereSpikesHideTheMemory() {
    assertThat(study("--runs 200 --precision 20% --model lifo -n 64").get("coverage").asDouble())
        .isGreaterThanOrEqualTo(0.9);
  }

  /** The median is that of a run of 50 million waits, good to ±0.2%. */
  @Test
  void manyEnginesDoNotLowerAQuantilesCoverage() {
    assertThat(
            study(
                    "--runs 60 --precision 20% --model lifo -n 128 --measure wait:p50 --truth"
                        + " wait:p50=0.5871")
                .get("coverage")
                .asDouble())
        .isGreaterThanOrEqualTo(0.85);
  }

  /** A difference has spikes on both sides. Judged by them alone, it covers little over half. */
  @Test
  void manyEnginesDoNotLowerAComparisonsCoverage() {
    assertThat(
            study("--runs 30 --precision 30% --compare --model lifo --set load=0.6,0.8 -n 64")
                .get("coverage")
                .asDouble())
        .isGreaterThanOrEqualTo(0.8);
  }

  @Test
  void theCostStaysNearTheory() {
    JsonNode study = study("--model mm1 --set load=0.5 --measure wait -n 8 --runs 200");
    assertThat(study.get("cost").asDouble()).isBetween(1.0, 1.5);
    assertThat(study.at("/measures/0/calledDifferent").isNull()).isTrue();
  }

  @Test
  void whatIsStudiedIsWhatRuns() throws IOException {
    Path rows = folder.resolve("runs.csv");
    Run.of("coverage --model network -n 3 --runs 2 --seed 9 --runs-csv", rows).exits(0);
    JsonNode run =
        Run.of("run --model network -n 3 --json --seed " + CoverageStudy.seed(9, 1)).measure(0);
    assertThat(Files.readAllLines(rows))
        .hasSize(5)
        .startsWith("run,measure,status,estimate,lower,upper,observations")
        .contains(
            "1,queue,converged,"
                + run.get("estimate")
                + ","
                + run.get("lower")
                + ","
                + run.get("upper")
                + ","
                + run.get("observations"));
  }

  @Test
  void byDefaultItWaitsForBadIntervalsAndThenForThePrecision() {
    String cell =
        "--model chain -n 1 --guard off --method spectral --precision 10% --coverage-precision ";
    JsonNode loose = study(cell + "0.2").at("/measures/0");
    assertThat(Math.round(loose.get("runs").asInt() * (1 - loose.get("coverage").asDouble())))
        .isBetween(200L, 250L);
    JsonNode tight = study(cell + "0.02").at("/measures/0");
    assertThat(tight.get("filteredCoverage").asDouble() - tight.get("filteredLower").asDouble())
        .isBetween(0.018, 0.02);
  }

  @Test
  void shortRunsAreSetAsideOnlyFromTheFilteredFigure() {
    CoverageTally tally = new CoverageTally("x", new Truth(0, 1), new Target(0, 0.1));
    for (long length : new long[] {10, 1000, 1000, 1000}) {
      tally.add(
          new MeasureResult(
              "x",
              MeasureStatus.CONVERGED,
              1,
              length == 10 ? 0.5 : -1,
              2,
              0.95,
              "auto",
              length,
              0,
              0,
              Map.of()));
    }
    assertThat(tally.coverage()).isEqualTo(new Proportion(3, 4));
    assertThat(tally.filtered()).isEqualTo(new Proportion(3, 3));
    assertThat(tally.cost()).isCloseTo(752.5 / 384.146, within(1e-4));
  }

  @Test
  void aUsersModelIsStudiedAgainstTheTruthGiven() {
    String own = "--runs 30 -n 2 --set load=0.5 --model " + SampleProgram.class.getName();
    assertThat(study(own + " --truth wait=1").get("coverage").asDouble()).isGreaterThan(0.8);
    assertThat(study(own + " --truth wait=2").get("coverage").asDouble()).isZero();
    assertThat(Run.of("coverage " + own).exits(2).err()).contains("--truth");
    assertThat(Run.of("coverage " + own + " --truth wiat=1").exits(2).err())
        .contains("wait, response");
  }

  @Test
  void theResultSaysWhenMoreEnginesCannotHelp() {
    assertThat(Run.of("run --model ar1 -n 64 --seed 1").exits(0).err())
        .contains("more engines would not");
    assertThat(Run.of("run --model mm1 -n 4 --seed 1").exits(0).err())
        .doesNotContain("more engines");
  }
}
