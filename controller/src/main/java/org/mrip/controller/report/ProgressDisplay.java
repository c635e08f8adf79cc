package org.mrip.controller.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.mrip.controller.live.Watcher;
import org.mrip.controller.run.Progress;
import org.mrip.controller.run.Settings;
import org.mrip.controller.text.Figures;

/** Shows how far each measure has come, those that hold the run first. */
public final class ProgressDisplay implements Watcher {
  private static final int MOST_ROWS = 12;
  private static final int MOST_IN_LINE = 3;

  private final StatusArea area;
  private final Settings settings;

  public ProgressDisplay(StatusArea area, Settings settings) {
    this.area = area;
    this.settings = settings;
  }

  @Override
  public void progress(Supplier<Progress> progress) {
    area.show(() -> lines(progress.get(), settings), () -> line(progress.get()));
  }

  @Override
  public void advise(String text) {
    area.warn(text);
  }

  public static List<String> lines(Progress progress, Settings settings) {
    Columns table =
        new Columns("llrrrr")
            .row("measure", "phase", "estimate", "precision", "observations", "time left");
    boolean crowded = progress.rows().size() > MOST_ROWS;
    progress.rows().stream()
        .sorted(Comparator.comparing(row -> crowded && !row.holdsRun()))
        .limit(MOST_ROWS)
        .forEach(
            row ->
                table.row(
                    row.result().name(),
                    row.phase(),
                    ResultTable.estimate(row.result()),
                    ResultTable.precision(row.result(), settings),
                    Figures.count(row.observations()),
                    row.holdsRun() ? timeLeft(row) : ResultTable.NONE));
    List<String> lines = new ArrayList<>(table.lines());
    lines.add(
        summary(progress)
            + Figures.list(holding(progress).stream().map(row -> row.result().name()).toList()));
    return lines;
  }

  private String line(Progress progress) {
    List<Progress.Row> holding = holding(progress);
    return summary(progress)
        + holding.stream()
            .limit(MOST_IN_LINE)
            .map(
                row ->
                    row.result().name()
                        + " ("
                        + row.phase()
                        + ", estimate "
                        + ResultTable.estimate(row.result())
                        + (row.result().hasInterval()
                            ? " " + ResultTable.precision(row.result(), settings)
                            : "")
                        + ", "
                        + Figures.count(row.observations(), "observation")
                        + ", time left "
                        + timeLeft(row)
                        + ")")
            .collect(Collectors.joining(", "))
        + (holding.size() > MOST_IN_LINE
            ? " and " + (holding.size() - MOST_IN_LINE) + " more"
            : holding.isEmpty() ? "observations" : "");
  }

  private static String summary(Progress progress) {
    return Figures.duration(progress.seconds())
        + ", "
        + Figures.count(progress.engines(), "engine")
        + "; waiting for ";
  }

  private static List<Progress.Row> holding(Progress progress) {
    return progress.rows().stream().filter(Progress.Row::holdsRun).toList();
  }

  private static String timeLeft(Progress.Row row) {
    return Double.isFinite(row.secondsLeft()) ? Figures.duration(row.secondsLeft()) : "unknown";
  }
}
