package org.mrip.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mrip.controller.cli.Run;
import org.mrip.engine.Model;
import org.mrip.models.Catalogue;
import org.mrip.result.ComparisonResult;
import org.mrip.result.Estimand;
import org.mrip.result.MeasureResult;
import org.mrip.result.Progress;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;
import org.mrip.result.SweepResult;
import org.mrip.result.Verdict;

/** Each thing that the command can do gives the command's digits when Java code does it. */
class ExperimentKindsTest {
  private static final String AWK = "BEGIN { srand(seed); while (1) print shift + rand() }";

  @TempDir Path folder;

  private static Experiment queue() {
    return Experiment.of("mm1").measure("wait").engines(2).seed(3).precision(0.1);
  }

  private static Run command(String line, Object... more) {
    return Run.of(
            line + " --model mm1 --measure wait -n 2 --seed 3 --precision 10% -q --json", more)
        .exits(0);
  }

  private static void assertSameDigits(MeasureResult measure, JsonNode json) {
    assertThat(measure.name()).isEqualTo(json.get("name").asText());
    assertThat(measure.estimate()).isEqualTo(json.get("estimate").asDouble());
    assertThat(measure.upper()).isEqualTo(json.get("upper").asDouble());
    assertThat(measure.observations()).isEqualTo(json.get("observations").asLong());
  }

  @Test
  void aProgramThatPrints() {
    Result result =
        Experiment.ofProgram("awk", "-v", "seed={seed}", "-v", "shift={shift}", AWK)
            .stdout()
            .set("shift", 10)
            .engines(2)
            .seed(1)
            .run();
    assertSameDigits(
        result.measures().get(0),
        Run.of(
                "run --stdout --set shift=10 -n 2 --seed 1 --json -- awk -v seed={seed} -v"
                    + " shift={shift}",
                AWK)
            .measure(0));
    assertThat(result.measures().get(0).estimate()).isCloseTo(10.5, within(0.02));
  }

  @Test
  void filesAndArrays() throws IOException {
    double[][] values = {
      new Random(1).doubles(4000).toArray(), new Random(2).doubles(3000).toArray()
    };
    Path[] files = {folder.resolve("a"), folder.resolve("b")};
    for (int i = 0; i < 2; i++) {
      Files.write(files[i], Arrays.stream(values[i]).mapToObj(String::valueOf).toList());
    }
    JsonNode expected = Run.of("analyze --json", files[0], files[1]).exits(0).measure(0);
    assertSameDigits(Experiment.ofFiles(files).run().measure("value"), expected);
    assertSameDigits(Experiment.ofValues(values).run().measure("value"), expected);
    values[1][7] = Double.NaN;
    assertThatThrownBy(Experiment.ofValues(values)::run)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("array 2", "NaN", "8");
  }

  @Test
  void aSweepThatIsKeptAndResumed() {
    SweepResult sweep = queue().vary("load", List.of(0.5, 0.6)).out(folder).sweep();
    assertThat(sweep.points().get(1).parameters()).isEqualTo(Map.of("load", "0.6"));
    assertSameDigits(
        sweep.points().get(1).result().measure("wait"),
        command("sweep --set load=0.5,0.6").json().at("/points/1/measures/0"));
    assertThat(Experiment.resume(folder).sweep()).isEqualTo(sweep);
    assertThatThrownBy(Experiment.resume(folder)::run).hasMessageContaining("holds a sweep");
  }

  @Test
  void aComparisonThatIsKeptAndResumed() {
    ComparisonResult comparison = queue().vary("load", List.of(0.5, 0.6)).out(folder).compare();
    ComparisonResult.Difference difference = comparison.differences().get(0);
    assertThat(difference.verdict()).isEqualTo(Verdict.HIGHER);
    assertThat(difference.result().estimand()).isEqualTo(new Estimand.Difference("wait", 1));
    assertSameDigits(difference.result(), command("compare --set load=0.5,0.6").measure(2));
    assertThat(Experiment.resume(folder).compare()).isEqualTo(comparison);
  }

  @Test
  void aFolderPassesBetweenJavaAndTheCommand() {
    Result first = queue().set("load", 0.5).measure("wait:p90").out(folder).run();
    assertThat(first.measure("wait:p90").estimand()).isEqualTo(new Estimand.Quantile("wait", 0.9));
    assertThat(folder.resolve("report.html")).content().contains("mrip run --model=mm1");
    assertThat(Experiment.resume(folder).run()).isEqualTo(first);
    Run extended = Run.of("resume --precision 3% --json", folder).exits(0);
    assertSameDigits(Experiment.resume(folder).run().measure("wait"), extended.measure(0));
  }

  @Test
  void aModelObjectIsNeededAgainOnlyToGoOn() {
    Model model = Catalogue.find("chain").orElseThrow();
    Result first = Experiment.of(model).engines(2).seed(1).out(folder).run();
    assertThat(Experiment.resume(folder).run()).isEqualTo(first);
    assertThat(Run.of("resume --precision 1%", folder).exits(2).err())
        .contains("Experiment.resume(folder, model)");
    Result extended = Experiment.resume(folder, model).precision(0.01).run();
    assertThat(extended.measures().get(0).halfWidth()).isLessThan(0.076);
  }

  @Test
  void aListenerSeesProgressAndCanCancel() {
    Experiment experiment = queue().set("load", 0.5).precision(1e-6);
    List<Progress> seen = new ArrayList<>();
    experiment.onProgress(
        progress -> {
          seen.add(progress);
          if (progress.measures().get(0).hasInterval()) {
            experiment.cancel();
          }
        });
    Result result = experiment.run();
    assertThat(result.status()).isEqualTo(RunStatus.INTERRUPTED);
    assertThat(result.measure("wait").observations()).isPositive();
    assertThat(seen.get(0).parameters()).containsEntry("load", "0.5");
    assertThat(Thread.currentThread().isInterrupted()).isFalse();
    assertThat(experiment.onProgress(progress -> {}).precision(0.1).run().status())
        .isEqualTo(RunStatus.CONVERGED);
  }

  @Test
  void whatAListenerThrowsEndsASweepAndIsThrownAgain() {
    RuntimeException thrown = new IllegalStateException();
    Experiment experiment =
        queue()
            .precision(1e-6)
            .vary("load", List.of(0.5, 0.6))
            .onProgress(
                progress -> {
                  throw thrown;
                });
    assertThatThrownBy(experiment::sweep).isSameAs(thrown);
  }

  @Test
  void whatTheCommandRefusesIsRefused() {
    Map<String, Experiment> wrong =
        Map.of(
            "leave out --terminating", queue().terminating(),
            "add --terminating", Experiment.of("busy"),
            "needs -n 2 or more", queue().method("replication").engines(1),
            "--stdout is for a program", queue().stdout(),
            "leave out -n", queue().hosts("ann:2"),
            "--margin is not an option of mrip run", queue().margin(1),
            "--seed is not an option of mrip analyze", Experiment.ofValues(new double[9]).seed(1),
            "cannot change its --method", Experiment.resume(folder).method("spectral"),
            "call sweep() or compare()", queue().vary("load", List.of(0.5, 0.6)),
            "cannot be sent to other machines", Experiment.of(engine -> {}).hosts("ann:2"));
    wrong.forEach(
        (message, experiment) ->
            assertThatThrownBy(experiment::run)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message));
  }
}
