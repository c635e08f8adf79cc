package org.mrip.controller.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.report.StatusArea;
import org.mrip.controller.text.BadInput;
import picocli.CommandLine.Option;

/** The options that say in what form results are printed. */
final class FormatOptions {
  @Option(names = "--json", order = 50, description = "Print the result as one JSON object.")
  private boolean json;

  @Option(names = "--csv", order = 51, description = "Print the result as CSV.")
  private boolean csv;

  @Option(
      names = {"-q", "--quiet"},
      order = 54,
      description = "Show no progress.")
  private boolean quiet;

  ResultPrinter publisher(Terminal terminal, @Nullable Path folder) {
    if (json && csv) {
      throw new BadInput("give --json or --csv, not both; --out DIR keeps each");
    }
    return new ResultPrinter(
        terminal,
        new StatusArea(terminal.err(), terminal.interactive(), quiet),
        json ? ResultPrinter.Form.JSON : csv ? ResultPrinter.Form.CSV : ResultPrinter.Form.TABLE,
        folder);
  }
}
