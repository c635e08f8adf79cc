package org.mrip.controller.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.ParameterGrid;
import org.mrip.controller.study.Sweep;
import org.mrip.controller.text.Figures;
import org.mrip.result.MeasureResult;

/** A sweep as one tidy table, with a row for each point and measure. */
public final class SweepReport {
  private SweepReport() {}

  /** Returns the header and the rows. */
  public static List<List<String>> rows(Sweep sweep) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                Stream.concat(sweep.varied().stream(), ResultTable.header(sweep.spec()).stream())
                    .toList()));
    for (Sweep.Point point : sweep.done()) {
      point
          .outcome()
          .result()
          .measures()
          .forEach(
              m ->
                  rows.add(
                      Stream.concat(
                              point.parameters().values().stream(),
                              ResultTable.cells(m, sweep.spec()).stream())
                          .toList()));
    }
    return rows;
  }

  public static String alignments(Sweep sweep) {
    return "l".repeat(sweep.varied().size()) + ResultTable.ALIGNMENTS;
  }

  public static String table(Sweep sweep) {
    Columns table = new Columns(alignments(sweep));
    rows(sweep).forEach(table::row);
    return table
        + "\n"
        + ResultTable.verdict(sweep.status())
        + "; "
        + sweep.done().size()
        + " of "
        + Figures.count(sweep.size(), "point")
        + ", seed "
        + sweep.spec().seed()
        + "\n";
  }

  public static Map<String, @Nullable Object> json(Sweep sweep) {
    List<Map<String, @Nullable Object>> points = new ArrayList<>();
    for (Sweep.Point point : sweep.done()) {
      points.add(Json.object("parameters", point.parameters()));
      points.get(points.size() - 1).putAll(ResultData.json(point.outcome().result()));
    }
    return Json.object(
        "format",
        ResultData.FORMAT,
        "status",
        sweep.status(),
        "seed",
        String.valueOf(sweep.spec().seed()),
        "points",
        points);
  }

  public static String csv(Sweep sweep) {
    List<Map<String, @Nullable Object>> rows = new ArrayList<>();
    for (Sweep.Point point : sweep.done()) {
      for (MeasureResult measure : point.outcome().result().measures()) {
        Map<String, @Nullable Object> figures = ResultData.row(measure, point.outcome().result());
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        point
            .parameters()
            .forEach(
                (name, value) -> row.put(figures.containsKey(name) ? "set:" + name : name, value));
        row.putAll(figures);
        rows.add(row);
      }
    }
    return Csv.table(rows);
  }

  /** Returns every point's warnings, each with its point. */
  public static List<String> warnings(Sweep sweep) {
    return sweep.done().stream()
        .flatMap(
            point ->
                point.outcome().result().warnings().stream()
                    .map(text -> "at " + ParameterGrid.describe(point.parameters()) + ": " + text))
        .toList();
  }
}
