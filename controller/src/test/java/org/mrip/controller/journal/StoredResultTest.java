package org.mrip.controller.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrip.controller.cli.Run;
import org.mrip.controller.core.RunEvent;
import org.mrip.controller.text.Figures;
import org.mrip.controller.text.Version;

/** A run that has ended is read from what was stored, and is not computed again. */
class StoredResultTest {
  private static final Path FIRST_VERSION = Path.of("src/test/resources/journals/format-1");

  @TempDir Path folder;

  /** Writes the folder's journal again, with each event changed by a function. */
  private void rewrite(UnaryOperator<RunEvent> change) throws IOException {
    List<RunEvent> events = new ArrayList<>();
    StoredRun.in(folder).orElseThrow().replay(events::add);
    try (Journal journal = new Journal(folder.resolve("journal"), 0)) {
      for (RunEvent event : events) {
        journal.append(change.apply(event));
      }
    }
  }

  private void addOptions(String... lines) throws IOException {
    rewrite(
        event ->
            event instanceof RunEvent.Opened opened
                ? new RunEvent.Opened(
                    Stream.concat(opened.options().stream(), Stream.of(lines)).toList())
                : event);
  }

  private Run finishedRun() {
    return Run.of(
            "run --model mm1 --set load=0.5 -n 2 --seed 3 --precision 10% -q --json --out", folder)
        .exits(0);
  }

  @Test
  void aRuleThatWouldGiveOtherDigitsChangesNothingUntilTheRunIsExtended() throws IOException {
    Run first = finishedRun();
    assertThat(first.json().get("version").asText()).isEqualTo(Version.CURRENT);
    Files.delete(folder.resolve("result.json"));
    addOptions("warmup=1000"); // This stands for a later version's rule.
    for (String line :
        List.of(
            "resume",
            "resume -n 4",
            "resume --precision 0.1",
            "resume --precision 20%",
            "resume --max-time 1h")) {
      assertThat(Run.of(line + " --json", folder).exits(0).out()).isEqualTo(first.out());
    }
    Run.of("report", folder).exits(0);
    assertThat(folder.resolve("report.html"))
        .content()
        .contains(
            Figures.plusOrMinus(
                    first.measure(0).get("estimate").asDouble(),
                    first.measure(0).get("halfWidth").asDouble())
                .replace("±", "\\u00B1"),
            "Welch");
    assertThat(
            Run.of("resume --precision 5% --json", folder)
                .exits(0)
                .measure(0)
                .get("discarded")
                .asLong())
        .isGreaterThanOrEqualTo(2000);
  }

  @Test
  void aFolderOfTheFirstVersionGivesTheDigitsOfItsResultFile() throws IOException {
    Files.copy(FIRST_VERSION.resolve("journal"), folder.resolve("journal"));
    Files.writeString(
        folder.resolve("result.json"),
        Files.readString(FIRST_VERSION.resolve("result.json"))
            .replaceFirst("\"upper\":[^,]*", "\"upper\":12.25"));
    Run resumed = Run.of("resume --json", folder).exits(0);
    assertThat(resumed.measure(0).get("upper").asDouble()).isEqualTo(12.25);
    assertThat(resumed.json().get("version").asText()).isEqualTo("0.1.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"seconds\":[^,]*=\"seconds\":99", "\"measures\".*=", "(?s).*=[1]"})
  void aResultFileThatIsDamagedOrOfAnEarlierEndIsNotUsed(String replacement) throws IOException {
    String[] parts = replacement.split("=", 2);
    Files.copy(FIRST_VERSION.resolve("journal"), folder.resolve("journal"));
    Files.writeString(
        folder.resolve("result.json"),
        Files.readString(FIRST_VERSION.resolve("result.json"))
            .replaceFirst("\"upper\":[^,]*", "\"upper\":12.25")
            .replaceFirst(parts[0], parts[1]));
    Run resumed = Run.of("resume --json", folder).exits(0);
    assertThat(resumed.measure(0).get("upper").asDouble()).isLessThan(12);
    assertThat(resumed.json().get("version").asText()).isEqualTo(Version.CURRENT);
    assertThat(resumed.err()).contains("computed from the journal");
  }

  @Test
  void aTighterTargetKeepsTheMarginOfAComparison() {
    Run.of(
            "compare --model mm1 --set load=0.5,0.6 --measure wait --absolute 0.05 -n 2 --seed 1"
                + " --out",
            folder)
        .exits(0);
    assertThat(
            Run.of("resume --precision 5% --json", folder)
                .exits(0)
                .json()
                .at("/differences/0/margin")
                .asDouble())
        .isEqualTo(0.125);
  }

  @Test
  void aTargetThatNoMeasureWouldUseIsRefused() {
    Run.of("run --model chain --measure value:precision=4% --seed 1 --out", folder).exits(0);
    assertThat(Run.of("resume --precision 1%", folder).exits(2).err())
        .contains("has its own target");
  }

  @Test
  void optionsThatANewRunWouldBeRefusedForStillOpen() throws IOException {
    Run first = finishedRun();
    addOptions("stdout=on", "an-option-of-a-later-version=1");
    assertThat(Run.of("run --model mm1 --stdout").exits(2).err())
        .contains("--stdout is for a program");
    assertThat(Run.of("resume --json", folder).exits(0).out()).isEqualTo(first.out());
    Run.of("resume --precision 5%", folder).exits(0);
  }
}
