package org.mrip.controller.release;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mrip.controller.cli.Launch;
import org.mrip.controller.cli.Run;

/** Folders that release 0.1.0 wrote can be read, resumed and extended. */
class RunFoldersTest {
  /** A measure's row in the report that the release wrote. */
  record Shown(String estimate, String observations) {
    long count() {
      return Long.parseLong(observations.replace(",", ""));
    }
  }

  /** A line of folders.jsonl. */
  record Folder(String name, double precision, int engines, List<Shown> shown) {
    @Override
    public String toString() {
      return name;
    }
  }

  @TempDir Path copies;

  static Stream<Folder> all() throws IOException {
    return Release.lines("folders.jsonl").stream()
        .map(line -> Release.JSON.convertValue(line, Folder.class));
  }

  static Stream<Folder> finished() throws IOException {
    return all().filter(folder -> folder.name().endsWith("-finished"));
  }

  static Stream<Folder> unfinished() throws IOException {
    return all().filter(folder -> !folder.name().endsWith("-finished"));
  }

  @ParameterizedTest
  @MethodSource("finished")
  void aFinishedRunGivesItsResultAgain(Folder folder) throws IOException {
    Path copy = copy(folder);
    // Resuming writes these files again, so they are read first.
    JsonNode json = Release.JSON.readTree(copy.resolve("result.json").toFile());
    String table = Files.readString(copy.resolve("result.txt"));

    Release.assertKeeps(Run.of("resume --json", copy).exits(0).json(), json);
    assertThat(Run.of("resume", copy).exits(0).out()).as(folder.name()).isEqualTo(table);
  }

  @ParameterizedTest
  @MethodSource("all")
  void theReportShowsTheStoredEstimates(Folder folder) throws IOException {
    Path copy = copy(folder);
    Run.of("report", copy).exits(0);

    String page = Files.readString(copy.resolve("report.html"));
    // A run that was killed stored no result, so today's rule gives its estimate.
    boolean stored = Files.exists(copy.resolve("result.json"));
    assertThat(folder.shown())
        .flatMap(
            shown ->
                stored
                    ? List.of(shown.estimate(), shown.observations())
                    : List.of(shown.observations()))
        .as("the cells of the report of %s", folder)
        .isNotEmpty()
        .allMatch(cell -> page.contains("\"" + cell + "\""));
  }

  @ParameterizedTest
  @MethodSource("unfinished")
  void anUnfinishedRunGoesOnToItsTarget(Folder folder) throws Exception {
    assertResumes(folder, "resume --json", folder.precision());
  }

  @ParameterizedTest
  @MethodSource("finished")
  void aFinishedRunIsExtendedToATighterTarget(Folder folder) throws Exception {
    double precision = folder.precision() / 5;
    assertResumes(folder, "resume --json --precision " + precision, precision);
  }

  private Path copy(Folder folder) throws IOException {
    Release.unpack("folders.zip", folder.name() + "/", copies);
    return copies.resolve(folder.name());
  }

  private void assertResumes(Folder folder, String line, double precision) throws Exception {
    Path copy = copy(folder);
    Run run = folder.name().startsWith("served") ? withAHost(line, copy) : Run.of(line, copy);
    JsonNode result = run.exits(0).json();
    assertThat(result.get("status").asText()).as("%s", result).isEqualTo("converged");

    // A sweep has a list of measures for each point.
    List<JsonNode> measures = new ArrayList<>();
    result.findValues("measures").forEach(list -> list.forEach(measures::add));
    for (int i = 0; i < folder.shown().size(); i++) {
      assertThat(measures.get(i).get("observations").asLong())
          .as("%s", result)
          .isGreaterThanOrEqualTo(folder.shown().get(i).count());
    }

    // A run that began again would also have more observations. So the stored ones must still be
    // with the first engines, and new engines must follow them. Of a sweep, the second point is the
    // one that needs more.
    int point = result.has("points") ? 1 : 0;
    List<Long> counts =
        result
            .findValues("engines")
            .get(point)
            .valueStream()
            .map(engine -> engine.get("observations").asLong())
            .toList();
    assertThat(counts).as("%s", result).hasSizeGreaterThan(folder.engines());
    assertThat(counts.stream().limit(folder.engines()).mapToLong(Long::longValue).sum())
        .as("%s", result)
        .isGreaterThanOrEqualTo(folder.shown().get(point).count());

    // A comparison's target is for its difference, which comes last.
    JsonNode last = measures.get(measures.size() - 1);
    assertThat(last.get("halfWidth").asDouble())
        .as("%s", result)
        .isLessThanOrEqualTo(precision * Math.abs(last.get("estimate").asDouble()));
  }

  /** Resumes a served run, and joins it as a host once it listens. */
  private static Run withAHost(String line, Path copy) throws Exception {
    Path access = copy.resolve("access");
    Future<Run> served = inBackground(line, copy);
    try {
      Launch.await(() -> served.isDone() || Files.exists(access));
      if (!served.isDone()) {
        String join = Files.readAllLines(access).get(0);
        inBackground("engine -n 1 --name host-b", join).get(60, SECONDS).exits(0);
      }
      return served.get(60, SECONDS);
    } finally {
      if (!served.isDone()) {
        Run.of("stop", copy);
      }
    }
  }

  private static Future<Run> inBackground(String line, Object last) {
    FutureTask<Run> task = new FutureTask<>(() -> Run.of(line, last));
    Thread thread = new Thread(task, line);
    thread.setDaemon(true);
    thread.start();
    return task;
  }
}
