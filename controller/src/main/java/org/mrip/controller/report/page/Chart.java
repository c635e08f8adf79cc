package org.mrip.controller.report.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.report.Json;

/** One plot, as the data that {@code page.js} draws. NaN leaves a gap. */
final class Chart {
  enum Style {
    LINE,
    DASHED,
    POINTS,
    LINKED
  }

  private final Map<String, @Nullable Object> fields;
  private final List<Object> series = new ArrayList<>();
  private final List<Object> rules = new ArrayList<>();

  Chart(String title, String xLabel, String yLabel, Stream<? extends Number> x) {
    fields =
        Json.object(
            "title",
            title,
            "xLabel",
            xLabel,
            "yLabel",
            yLabel,
            "x",
            x.toList(),
            "series",
            series,
            "rules",
            rules);
  }

  Chart series(String label, Style style, Stream<Double> y) {
    series.add(Json.object("label", label, "style", style, "y", y.toList()));
    return this;
  }

  /** Adds a series with intervals: a band about a line, and bars on points. */
  Chart series(
      String label, Style style, Stream<Double> y, Stream<Double> lower, Stream<Double> upper) {
    series.add(
        Json.object(
            "label",
            label,
            "style",
            style,
            "y",
            y.toList(),
            "lower",
            lower.toList(),
            "upper",
            upper.toList()));
    return this;
  }

  /** Adds a dashed line across the plot, at a value of the axis "x" or "y". */
  Chart rule(String axis, double value, String label) {
    if (Double.isFinite(value)) {
      rules.add(Json.object("axis", axis, "value", value, "label", label));
    }
    return this;
  }

  /** Makes an axis, "x" or "y", logarithmic. */
  Chart logarithmic(String axis) {
    fields.put(axis + "Log", true);
    return this;
  }

  /** Labels the positions 0, 1, ... on the x axis. */
  Chart categories(List<String> names) {
    fields.put("categories", names);
    return this;
  }

  Map<String, @Nullable Object> data() {
    return fields;
  }
}
