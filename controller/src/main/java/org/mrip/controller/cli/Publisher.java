package org.mrip.controller.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.journal.RunFolder;
import org.mrip.controller.live.Outcome;
import org.mrip.controller.net.Join;
import org.mrip.controller.report.ComparisonReport;
import org.mrip.controller.report.Folders;
import org.mrip.controller.report.Json;
import org.mrip.controller.report.ProgressDisplay;
import org.mrip.controller.report.ResultData;
import org.mrip.controller.report.ResultTable;
import org.mrip.controller.report.StatusArea;
import org.mrip.controller.report.SweepReport;
import org.mrip.controller.run.Settings;
import org.mrip.controller.sitting.Sitting;
import org.mrip.controller.study.Grid;
import org.mrip.controller.study.Sweep;
import org.mrip.result.Result;

/** Prints a command's results in the form that was asked for, and keeps them in its folder. */
record Publisher(Terminal terminal, StatusArea area, Form form, @Nullable Path folder) {
  enum Form {
    TABLE,
    JSON,
    CSV
  }

  /** Does a run, with its progress shown, and publishes it. Returns the exit status. */
  int conduct(Sitting sitting, @Nullable RunFolder kept, boolean resume) {
    return publish(
        sitting.run(kept, resume, new ProgressDisplay(area, sitting.settings(), ""), this::invite),
        sitting.settings());
  }

  /** Does a sweep, and publishes it. Returns the exit status. */
  int conduct(Sweep sweep, boolean changed) {
    sweep.run(
        folder,
        changed,
        point ->
            new ProgressDisplay(
                area,
                sweep.settings(),
                "point "
                    + (sweep.done().size() + 1)
                    + " of "
                    + sweep.size()
                    + " ("
                    + Grid.describe(point)
                    + "), "));
    SweepReport.warnings(sweep).forEach(area::warn);
    Sweep.Point last = sweep.done().get(sweep.done().size() - 1);
    if (last.outcome().result().error() != null) {
      area.say("at " + Grid.describe(last.parameters()) + ": " + last.outcome().result().error());
    }
    publish(
        () -> SweepReport.table(sweep),
        () -> SweepReport.json(sweep),
        () -> SweepReport.csv(sweep));
    return last.outcome().usageError() ? Exit.USAGE : Exit.of(sweep.status());
  }

  /** Publishes a run's result and warnings, and returns the exit status. */
  int publish(Outcome outcome, Settings settings) {
    return publish(outcome, settings, "", Map.of());
  }

  /** Does the same, with more lines under the table and more fields in the JSON. */
  int publish(
      Outcome outcome, Settings settings, String lines, Map<String, @Nullable Object> fields) {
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
    if (settings.design().compares()) {
      data.putAll(ComparisonReport.json(result, settings.design()));
    }
    publish(
        () -> error == null ? ResultTable.of(result, settings) + lines : "",
        () -> data,
        () -> ResultData.csv(result));
    return Exit.of(outcome);
  }

  /** Prints one form, and then keeps all three. */
  void publish(Supplier<String> table, Supplier<Object> data, Supplier<String> rows) {
    area.clear();
    terminal
        .out()
        .print(
            form == Form.JSON
                ? Json.text(data.get())
                : form == Form.CSV ? rows.get() : table.get());
    terminal.out().flush();
    if (folder != null) {
      Folders.write(folder.resolve("result.json"), Json.text(data.get()));
      Folders.write(folder.resolve("result.csv"), rows.get());
      Folders.write(folder.resolve("result.txt"), table.get());
    }
  }

  /** Prints the join line: with the table, but not among JSON or CSV. */
  private void invite(Join join) {
    PrintWriter to = form == Form.TABLE ? terminal.out() : terminal.err();
    to.println("mrip engine " + join.line());
    to.flush();
  }
}
