package org.mrip.controller.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mrip.controller.cli.Launch;
import org.mrip.controller.cli.Run;

class SweepAndCompareTest {
  private static final String COMPARE = "compare -n 2 --seed 3 --json --model ";

  @TempDir Path folder;

  @Test
  void aSweepRunsEveryCombinationAndResumes() throws IOException {
    String sweep =
        "sweep --model mm1 --set load=0.3,0.6 --set initial=0,50 --measure wait --seed 1 -n 2 --csv"
            + " --out";
    Run first = Run.of(sweep, folder).exits(0);
    List<String> rows = first.out().lines().toList();
    assertThat(rows)
        .map(row -> row.replaceFirst("(,converged|,status).*", ""))
        .containsExactly(
            "load,initial,measure", "0.3,0,wait", "0.3,50,wait", "0.6,0,wait", "0.6,50,wait");
    assertThat(rows.get(3))
        .endsWith(
            Run.of("run --model mm1 --set load=0.6 --measure wait --seed 1 -n 2 --csv")
                .out()
                .lines()
                .toList()
                .get(1));

    Files.delete(folder.resolve("point-4/journal"));
    byte[] kept = Files.readAllBytes(folder.resolve("point-1/journal"));
    assertThat(Run.of("resume --csv", folder).exits(0).out()).isEqualTo(first.out());
    assertThat(folder.resolve("point-1/journal")).hasBinaryContent(kept);
    assertThat(Run.of(sweep, folder).exits(2).err()).contains("holds a sweep");
    assertThat(
            Run.of("resume --json --precision 2%", folder)
                .exits(0)
                .json()
                .at("/points/3/measures/0/halfWidth")
                .asDouble())
        .isLessThan(0.031);

    // As if that resume had been cut short before it came to the first point.
    Files.write(folder.resolve("point-1/journal"), kept);
    assertThat(
            Run.of("resume --json", folder)
                .exits(0)
                .json()
                .at("/points/0/measures/0/halfWidth")
                .asDouble())
        .isLessThan(0.009);
  }

  @Test
  void aBadPointIsRefusedBeforeAnyRuns() {
    assertThat(Run.of("sweep --model mm1 --set load=0.5,-1").exits(2).out()).isEmpty();
    assertThat(Run.of("sweep --model mm1 --set load=0.5").exits(2).err())
        .contains("several values");
  }

  @Test
  void aComparisonAnswersInWordsAtAJointLevel() {
    String options = "mm1 --set load=0.5,0.6,0.4,0.5001 --measure wait";
    Run run = Run.of(COMPARE + options).exits(0);
    assertThat(run.json().get("differences").findValuesAsText("verdict"))
        .containsExactly("higher", "lower", "within-margin");
    assertThat(run.json().at("/differences/0/estimate").asDouble())
        .isCloseTo(0.5, withinPercentage(7));
    assertThat(run.measure(4).get("confidence").asDouble()).isCloseTo(1 - 0.05 / 3, within(1e-12));
    assertThat(Run.of(COMPARE.replace("--json ", "") + options).out())
        .contains("With load=0.6 (#2), wait is higher than with load=0.5 (#1), by 0.");
  }

  @Test
  void commonRandomNumbersSaveObservations() {
    String options = COMPARE + "mm1 --set load=0.5,0.52 --measure wait --precision 20%";
    assertThat(Run.of(options + " --independent").exits(0).measure(0).get("observations").asLong())
        .isGreaterThan(10 * Run.of(options).exits(0).measure(0).get("observations").asLong());
  }

  @Test
  void timeAveragesSubtractAsTimeAverages() {
    // ρ/(1 − ρ) is 1.5 and 1. Averages over events are higher.
    assertThat(
            Run.of(COMPARE + "network --set load=0.5,0.6 --measure queue")
                .exits(0)
                .json()
                .at("/differences/0/estimate")
                .asDouble())
        .isCloseTo(0.5, withinPercentage(7));
  }

  @Test
  void equalConfigurationsAreSeldomCalledDifferent() {
    assertThat(
            Run.of(COMPARE + "lognormal --set sigma=1,1")
                .exits(0)
                .json()
                .at("/differences/0/verdict")
                .asText())
        .isEqualTo("within-margin");
    JsonNode study =
        Run.of(
                "coverage --compare --independent --model lognormal --set sigma=1,1 -n 1"
                    + " --precision 90% --margin 10% --runs 100 --seed 1 --json")
            .exits(0)
            .json();
    assertThat(study.at("/measures/0/calledDifferent").asDouble()).isLessThanOrEqualTo(0.05);
    assertThat(study.get("unmet").asInt()).isZero();
  }

  @Test
  void aReplicationWithNoPartnerIsLeftOut() {
    // The difference is 1 plus a little noise in every pair, and far from it across replications.
    Run run =
        Run.of(
            "compare --terminating --stdout -n 1 --seed 3 --json --measure x --set k=1,2 -- awk -v"
                + " seed={seed} -v k={k}",
            "BEGIN { srand(seed); x = 1000 * rand(); print \"y\", 1; if (k == 1 || rand() < 0.8)"
                + " print \"x\", x + k + k * rand() / 100 }");
    assertThat(run.exits(0).err()).contains("those with no partner are left out");
    assertThat(run.json().at("/differences/0/estimate").asDouble()).isCloseTo(1.005, within(0.01));
  }

  @Test
  void programsAndTerminatingModelsCanBeCompared() {
    Run programs =
        Run.of(
            "compare -n 2 --seed 3 --json --stdout --set load=0.5,0.6 --precision 20% -- awk -v"
                + " seed={seed} -v load={load} -f",
            Launch.ROOT.resolve("models/examples/stdout/queue.awk"));
    assertThat(programs.exits(0).json().at("/differences/0/estimate").asDouble())
        .isCloseTo(0.5, withinPercentage(25));
    assertThat(
            Run.of(COMPARE + "busy --terminating --set initial=5,6")
                .exits(0)
                .json()
                .at("/differences/0/estimate")
                .asDouble())
        .isCloseTo(2, withinPercentage(8));
  }
}
