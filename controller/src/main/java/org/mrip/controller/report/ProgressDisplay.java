package org.mrip.controller.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.core.RunProgress;
import org.mrip.controller.eventloop.RunListener;
import org.mrip.controller.text.Figures;

/** Shows how far each measure has come, those that hold the run first. */
public final class ProgressDisplay implements RunListener {
  private static final int MOST_ROWS = 12;
  private static final int MOST_IN_LINE = 3;

  /** More would not fit a frame. */
  private static final int MOST_ENGINES = 20_000;

  private final StatusArea area;
  private final RunSpec spec;
  private final String prefix;

  /** Makes a display. The prefix says which run of several this is, if any. */
  public ProgressDisplay(StatusArea area, RunSpec spec, String prefix) {
    this.prefix = prefix;
    this.area = area;
    this.spec = spec;
  }

  @Override
  public void progress(Supplier<RunProgress> progress) {
    area.show(() -> lines(progress.get()), () -> line(progress.get()));
  }

  @Override
  public void advise(String text) {
    area.warn(text);
  }

  @Override
  public String describe(RunProgress progress, boolean json) {
    if (json) {
      return Json.text(
          Json.object(
              "format",
              ResultData.FORMAT,
              "status",
              "running",
              "seed",
              String.valueOf(spec.seed()),
              "seconds",
              progress.seconds(),
              "measures",
              progress.rows().stream().map(ProgressDisplay::json).toList(),
              "engines",
              progress.engines().stream().limit(MOST_ENGINES).map(ProgressDisplay::json).toList()));
    }
    Columns engines = new Columns("rllr").row("engine", "host", "state", "observations");
    progress.engines().stream()
        .limit(MOST_ENGINES)
        .forEach(
            e ->
                engines.row(
                    String.valueOf(e.id()),
                    e.host().isEmpty() ? "here" : e.host(),
                    e.state(),
                    Figures.count(e.observations())));
    return String.join("\n", lines(progress)) + "\n\n" + engines;
  }

  static Map<String, @Nullable Object> json(RunProgress.EngineProgress engine) {
    return Json.object(
        "id",
        engine.id(),
        "host",
        engine.host(),
        "status",
        engine.state(),
        "observations",
        engine.observations(),
        "rate",
        engine.rate());
  }

  static Map<String, @Nullable Object> json(RunProgress.Row row) {
    Map<String, @Nullable Object> object = ResultData.json(row.result());
    object.putAll(Json.object("phase", row.phase(), "secondsLeft", row.secondsLeft()));
    return object;
  }

  private List<String> lines(RunProgress progress) {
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
                    ResultTable.precision(row.result(), spec),
                    Figures.count(row.observations()),
                    row.holdsRun() ? timeLeft(row) : ResultTable.NONE));
    List<String> lines = new ArrayList<>(table.lines());
    lines.add(
        summary(progress)
            + Figures.list(holding(progress).stream().map(row -> row.result().name()).toList()));
    return lines;
  }

  public String line(RunProgress progress) {
    List<RunProgress.Row> holding = holding(progress);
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
                            ? " " + ResultTable.precision(row.result(), spec)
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

  private String summary(RunProgress progress) {
    return prefix
        + Figures.duration(progress.seconds())
        + ", "
        + Figures.count(progress.working(), "engine")
        + "; waiting for ";
  }

  private static List<RunProgress.Row> holding(RunProgress progress) {
    return progress.rows().stream().filter(RunProgress.Row::holdsRun).toList();
  }

  private static String timeLeft(RunProgress.Row row) {
    return Double.isFinite(row.secondsLeft()) ? Figures.duration(row.secondsLeft()) : "unknown";
  }
}
