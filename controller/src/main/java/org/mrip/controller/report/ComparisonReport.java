package org.mrip.controller.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.Design;
import org.mrip.controller.config.ParameterGrid;
import org.mrip.controller.stats.estimand.DifferenceAnalysis;
import org.mrip.controller.text.Figures;
import org.mrip.controller.text.Values;
import org.mrip.result.MeasureResult;
import org.mrip.result.Result;

/** A comparison's answers, in words and for programs. */
public final class ComparisonReport {
  /** One configuration's difference from the first, in one measure. */
  private record Row(String measure, int configuration, MeasureResult difference) {
    String verdict() {
      return difference
          .details()
          .getOrDefault("verdict", Values.name(DifferenceAnalysis.Verdict.UNDECIDED));
    }
  }

  private ComparisonReport() {}

  /** Returns one sentence for each difference. */
  public static List<String> sentences(List<MeasureResult> measures, Design design) {
    return rows(measures, design).stream()
        .map(
            row -> {
              MeasureResult d = row.difference;
              String subject = "With " + name(design, row.configuration) + ", " + row.measure;
              String first = " with " + name(design, 0);

              return switch (row.verdict()) {
                case "higher", "lower" ->
                    subject
                        + " is "
                        + row.verdict()
                        + " than"
                        + first
                        + ", by "
                        + Figures.plusOrMinus(Math.abs(d.estimate()), d.halfWidth())
                        + ".";
                case "within-margin" ->
                    subject
                        + " is within the margin of ±"
                        + d.details().get("margin")
                        + " of its value"
                        + first
                        + ".";
                default -> subject + " cannot yet be told from its value" + first + ".";
              };
            })
        .toList();
  }

  /** Returns the fields that a comparison adds to a run's JSON. */
  public static Map<String, @Nullable Object> json(Result result, Design design) {
    return Json.object(
        "configurations",
        design.configurations(),
        "differences",
        rows(result.measures(), design).stream()
            .map(
                row -> {
                  MeasureResult d = row.difference;
                  String margin = d.details().get("margin");
                  return Json.object(
                      "measure",
                      row.measure,
                      "configuration",
                      design.configurations().get(row.configuration),
                      "verdict",
                      row.verdict(),
                      "estimate",
                      d.estimate(),
                      "lower",
                      d.lower(),
                      "upper",
                      d.upper(),
                      "margin",
                      margin == null ? null : Double.valueOf(margin));
                })
            .toList());
  }

  private static String name(Design design, int configuration) {
    return ParameterGrid.describe(design.configurations().get(configuration))
        + " (#"
        + (configuration + 1)
        + ")";
  }

  private static List<Row> rows(List<MeasureResult> measures, Design design) {
    List<Row> rows = new ArrayList<>();
    for (MeasureResult m : measures) {
      String measure = design.measure(m.name());
      IntStream.range(1, design.configurations().size())
          .filter(c -> m.name().equals(Design.difference(measure, c)))
          .forEach(c -> rows.add(new Row(measure, c, m)));
    }
    return rows;
  }
}
