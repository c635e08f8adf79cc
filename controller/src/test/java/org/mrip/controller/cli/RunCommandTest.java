package org.mrip.controller.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunCommandTest {
  @TempDir Path folder;

  @Test
  void jsonHasThePromisedFields() {
    Run run = Run.of("run --model mm1 --set load=0.5 -n 2 --seed 7 --json").exits(0);
    assertThat(run.json().fieldNames())
        .toIterable()
        .contains("format", "status", "seed", "seconds", "measures", "engines", "warnings");
    assertThat(run.json().get("seed").textValue()).isEqualTo("7");
    assertThat(run.measure(0).fieldNames())
        .toIterable()
        .contains(
            "name",
            "status",
            "estimate",
            "lower",
            "upper",
            "halfWidth",
            "confidence",
            "method",
            "observations",
            "discarded");
    assertThat(run.json().at("/engines/1/status").asText()).isEqualTo("stopped");
  }

  @Test
  void anUnmetTargetExitsThreeWithNullForWhatDoesNotExist() {
    Run run = Run.of("run --model mm1 --max-observations 100 --json").exits(3);
    assertThat(run.measure(0).get("status").asText()).isEqualTo("too-short");
    assertThat(run.measure(0).get("lower").isNull()).isTrue();
  }

  @Test
  void theTableHasNoMoreDigitsThanTheIntervalSupports() {
    assertThat(Run.of("run --model mm1 -n 2 --seed 7").exits(0).out())
        .containsPattern(
            "\n"
                + "wait +\\d\\.\\d\\d +\\[\\d\\.\\d\\d, \\d\\.\\d\\d] +±\\d\\.\\d% +[\\d,]+"
                + " +[\\d,]+ +converged\n")
        .contains("seed 7");
  }

  @Test
  void aNameStaysTextInCsv() {
    assertThat(
            Run.of("run --model mm1 --max-observations 100 --csv --measure", "=1+1,\"")
                .out()
                .lines()
                .toList()
                .get(1))
        .startsWith("\"'=1+1,\"\"\",no-data,,");
  }

  @Test
  void theFolderKeepsTheResult() {
    Run run = Run.of("run --model chain --json --out", folder.resolve("new")).exits(0);
    assertThat(folder.resolve("new/result.json")).hasContent(run.out());
  }

  @Test
  void theCommandLineOverrulesAConfigFile() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("mrip.conf"),
            String.join(
                "\r\n",
                "\uFEFF# A study",
                "Model = lognormal",
                "engines 3",
                "seed=1 # first",
                "",
                "json",
                "set = sigma=0.5"));
    Run run = Run.of("run --seed 2 --config", config).exits(0);
    assertThat(run.json().get("seed").asText()).isEqualTo("2");
    assertThat(run.json().get("engines")).hasSize(3);
    assertThat(run.measure(0).get("estimate").asDouble())
        .isCloseTo(Math.exp(0.125), withinPercentage(6));

    Files.writeString(config, "model = mm1\nprecision = 5\n");
    assertThat(Run.of("run --config", config).exits(2).err())
        .contains("mrip.conf, line 2: --precision must be");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run|say what to run",
        "run --model mm3|the built-in ones are mm1",
        "run --model mm1 --set lod=1|it has: load, initial",
        "run --model mm1 --set load=-1|must be a number above 0",
        "run --model mm1 --set load|NAME=VALUE",
        "run --model mm1 -n 0|--engines must be",
        "run --model mm1 --precision 5|percentage",
        "run --model mm1 --confidence 100%|--confidence must be",
        "run --model mm1 --method magic|one of auto",
        "run --model mm1 --method spectral:dgree=1|it has: points, degree",
        "run --model mm1 --measure wait:precison=1%|also takes precision",
        "run --model mm1 --warmup soon|schruben",
        "run --model mm1 --max-time never|90s",
        "run --model mm1 --json --csv|not both",
        "run --model java.lang.String|does not implement",
        "run --precison 1%|--precision",
        "run -- no-such-program|not found on the PATH",
        "rnu|commands are: run"
      })
  void badUsageSaysWhatIsWrong(String line, String message) {
    Run run = Run.of(line).exits(2);
    assertThat(run.err()).contains(message);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void theListsAndTheHelpNameWhatThereIs() {
    assertThat(Run.of("models").exits(0).out())
        .contains("e2m1", "--set load=0.9", "variance constant 35901");
    assertThat(Run.of("methods").exits(0).out()).contains("regenerative", "schruben");
    assertThat(Run.of("run --help").exits(0).out()).contains("--precision 1%", "--patience");
    assertThat(Run.of("help run").exits(0).out()).contains("--patience");
  }

  @Test
  void helpGroupsTheOptionsWithTheCommonOnesFirst() {
    assertThat(Run.of("run --help").exits(0).out())
        .containsSubsequence(
            "Common options:",
            "--model",
            "--precision",
            "Statistical methods:",
            "--guard",
            "Other machines:",
            "--hosts",
            "Output",
            "--json")
        .doesNotContain("--margin");
    assertThat(Run.of("resume --help").exits(0).out())
        .contains("--precision")
        .doesNotContain("--method");
  }
}
