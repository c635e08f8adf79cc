package org.mrip.controller.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.core.RunProgress;
import org.mrip.controller.text.Figures;

/** Says how far each measure has come. Those that the run is waiting for come first. */
public final class ProgressText {
  private static final int MAX_ROWS = 12;
  private static final int MAX_IN_LINE = 3;

  private final RunSpec spec;
  private final String prefix;

  /** Makes the text for a run. The prefix says which run of several this is, if any. */
  public ProgressText(RunSpec spec, String prefix) {
    this.prefix = prefix;

    this.spec = spec;
  }

  /** Returns a table of the measures and a summary, for a terminal. */
  public List<String> lines(RunProgress progress) {
    Columns table =
        new Columns("llrrrr")
            .row("measure", "phase", "estimate", "precision", "observations", "time left");
    boolean truncated = progress.rows().size() > MAX_ROWS;
    progress.rows().stream()
        .sorted(Comparator.comparing(row -> truncated && !row.holdsRun()))
        .limit(MAX_ROWS)
        .forEach(
            row ->
                table.row(
                    row.result().name(),
                    row.phase(),
                    ResultTable.estimate(row.result()),
                    ResultTable.precision(row.result(), spec),
                    Figures.count(row.observations()),
                    row.holdsRun() ? timeLeft(row) : ResultTable.NONE));
    List<String> lines = new ArrayList<>(table.lines());
    lines.add(
        summary(progress)
            + Figures.list(awaited(progress).stream().map(row -> row.result().name()).toList()));
    return lines;
  }

  /** Returns one line, for a log. */
  public String line(RunProgress progress) {
    List<RunProgress.Row> awaited = awaited(progress);
    return summary(progress)
        + awaited.stream()
            .limit(MAX_IN_LINE)
            .map(
                row ->
                    row.result().name()
                        + " ("
                        + row.phase()
                        + ", estimate "
                        + ResultTable.estimate(row.result())
                        + (row.result().hasInterval()
                            ? " " + ResultTable.precision(row.result(), spec)
                            : "")
                        + ", "
                        + Figures.count(row.observations(), "observation")
                        + ", time left "
                        + timeLeft(row)
                        + ")")
            .collect(Collectors.joining(", "))
        + (awaited.size() > MAX_IN_LINE
            ? " and " + (awaited.size() - MAX_IN_LINE) + " more"
            : awaited.isEmpty() ? "observations" : "");
  }

  private String summary(RunProgress progress) {
    return prefix
        + Figures.duration(progress.seconds())
        + ", "
        + Figures.count(progress.working(), "engine")
        + "; waiting for ";
  }

  private static List<RunProgress.Row> awaited(RunProgress progress) {
    return progress.rows().stream().filter(RunProgress.Row::holdsRun).toList();
  }

  private static String timeLeft(RunProgress.Row row) {
    return Double.isFinite(row.secondsLeft()) ? Figures.duration(row.secondsLeft()) : "unknown";
  }
}
