package org.mrip.controller.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.live.Outcome;
import org.mrip.controller.report.Folders;
import org.mrip.controller.report.Json;
import org.mrip.controller.report.ResultData;
import org.mrip.controller.report.ResultTable;
import org.mrip.controller.report.StatusArea;
import org.mrip.controller.run.Settings;
import org.mrip.controller.text.BadInput;
import org.mrip.result.Result;
import picocli.CommandLine.Option;

/** The options that say where results go, and the writing of them. */
final class OutputOptions {
  @Option(names = "--json", order = 50, description = "Print the result as one JSON object.")
  private boolean json;

  @Option(names = "--csv", order = 51, description = "Print the result as CSV.")
  private boolean csv;

  @Option(
      names = "--out",
      order = 52,
      paramLabel = "DIR",
      description = "A folder for the result and the engines' logs.")
  private @Nullable Path folder;

  @Option(
      names = {"-q", "--quiet"},
      order = 54,
      description = "Show no progress.")
  private boolean quiet;

  @SuppressWarnings("unused") // ConfigFile reads it before the arguments are parsed.
  @Option(
      names = "--config",
      order = 55,
      paramLabel = "FILE",
      description = "Read options from lines of name = value. The command line overrules them.")
  private @Nullable Path config;

  /** Checks the options, and makes the folder. Returns where to show progress. */
  StatusArea open(Terminal terminal) {
    if (json && csv) {
      throw new BadInput("give --json or --csv, not both; --out DIR keeps each");
    }
    if (folder != null) {
      try {
        Files.createDirectories(folder);
      } catch (IOException e) {
        throw BadInput.cannot("make the folder", folder, e);
      }
    }
    return new StatusArea(terminal.err(), terminal.interactive(), quiet);
  }

  @Nullable Path folder() {
    return folder;
  }

  /** Prints a run's result and warnings, keeps them in the folder, and returns the exit status. */
  int publish(Terminal terminal, StatusArea area, Outcome outcome, Settings settings) {
    return publish(terminal, area, outcome, settings, "", Map.of());
  }

  /** Does the same, with more lines under the table and more fields in the JSON. */
  int publish(
      Terminal terminal,
      StatusArea area,
      Outcome outcome,
      Settings settings,
      String lines,
      Map<String, @Nullable Object> fields) {
    Result result = outcome.result();
    area.clear();
    result.warnings().forEach(area::warn);
    String error = result.error();
    if (error != null) {
      area.say(error);
    }
    if (csv && error == null) {
      lines.lines().forEach(area::say);
    }
    Map<String, @Nullable Object> data = ResultData.json(result);
    data.putAll(fields);
    publish(
        terminal,
        () -> error == null ? ResultTable.of(result, settings) + lines : "",
        () -> data,
        () -> ResultData.csv(result));
    return Exit.of(outcome);
  }

  /** Prints the form that was asked for, and then keeps all three in the folder. */
  void publish(
      Terminal terminal, Supplier<String> table, Supplier<Object> data, Supplier<String> rows) {
    terminal.out().print(json ? Json.text(data.get()) : csv ? rows.get() : table.get());
    terminal.out().flush();
    if (folder != null) {
      Folders.write(folder.resolve("result.json"), Json.text(data.get()));
      Folders.write(folder.resolve("result.csv"), rows.get());
      Folders.write(folder.resolve("result.txt"), table.get());
    }
  }
}
