package org.mrip.controller.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.eventloop.RunOutcome;
import org.mrip.controller.net.JoinAddress;
import org.mrip.controller.report.AtomicFiles;
import org.mrip.controller.report.ComparisonReport;
import org.mrip.controller.report.Json;
import org.mrip.controller.report.ResultData;
import org.mrip.controller.report.ResultTable;
import org.mrip.controller.report.StatusArea;
import org.mrip.controller.report.page.Html;
import org.mrip.controller.report.page.RunView;
import org.mrip.controller.report.page.View;
import org.mrip.result.Result;

/** Prints a command's results in the form that was asked for, and keeps them in its folder. */
record ResultPrinter(Terminal terminal, StatusArea area, Form form, @Nullable Path folder) {
  static final String REPORT = "report.html";

  enum Form {
    TABLE,
    JSON,
    CSV
  }

  /**
   * Publishes a run, with more lines under its table and more fields in its JSON. Returns the exit
   * status.
   */
  int publish(
      RunOutcome outcome,
      RunSpec spec,
      RunView view,
      String lines,
      Map<String, @Nullable Object> fields) {
    Result result = outcome.result();
    result.warnings().forEach(area::warn);
    String error = result.error();
    if (error != null) {
      area.say(error);
    } else if (form == Form.CSV) {
      lines.lines().forEach(area::say);
    }
    Map<String, @Nullable Object> data = ResultData.json(result);
    data.putAll(fields);
    if (spec.design().compares()) {
      data.putAll(ComparisonReport.json(result, spec.design()));
    }
    publish(
        () -> error == null ? ResultTable.of(result, spec) + lines : "",
        () -> data,
        () -> ResultData.csv(result),
        () -> view.ended(outcome, lines.lines().toList()));
    return ExitStatus.of(outcome);
  }

  /** Prints one form, and then keeps all three and the report. */
  void publish(
      Supplier<String> table, Supplier<Object> data, Supplier<String> rows, Supplier<View> view) {
    area.clear();
    terminal
        .out()
        .print(
            form == Form.JSON
                ? Json.text(data.get())
                : form == Form.CSV ? rows.get() : table.get());
    terminal.out().flush();
    if (folder != null) {
      AtomicFiles.write(folder.resolve("result.json"), Json.text(data.get()));
      AtomicFiles.write(folder.resolve("result.csv"), rows.get());
      AtomicFiles.write(folder.resolve("result.txt"), table.get());
      AtomicFiles.write(folder.resolve(REPORT), Html.of(view.get()));
    }
  }

  /** Prints the join line: with the table, but not among JSON or CSV. */
  void invite(JoinAddress join) {
    PrintWriter to = form == Form.TABLE ? terminal.out() : terminal.err();
    to.println("mrip engine " + join.line());
    to.flush();
  }
}
