package org.mrip.controller.page;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mrip.controller.analysis.Critical;
import org.mrip.controller.analysis.Diagnostics;
import org.mrip.controller.run.Picture;
import org.mrip.controller.text.Figures;
import org.mrip.result.MeasureResult;

/** The plots of one row of a run's result. */
final class MeasureCharts {
  /**
   * With this many intervals to show, the plain means before them, warm-up and all, are left out.
   */
  private static final int ENOUGH_BELIEVED = 5;

  private MeasureCharts() {}

  static List<Chart> of(MeasureResult result, Picture picture) {
    Diagnostics seen = picture.diagnostics();
    if (seen == null || picture.looks().isEmpty()) {
      return List.of();
    }
    // The first looks swing so widely that they would flatten the rest.
    List<Picture.Look> looks =
        picture.looks().stream()
            .filter(look -> 300 * look.observations() >= result.observations())
            .toList();
    if (looks.stream().filter(look -> !Double.isNaN(look.lower())).count() >= ENOUGH_BELIEVED) {
      looks = looks.stream().dropWhile(look -> Double.isNaN(look.lower())).toList();
    }
    boolean quantile = result.name().matches(".*:p[0-9.]+");
    String unit = quantile ? "share below the quantile" : "mean";
    List<Chart> charts = new ArrayList<>(List.of(estimate(result, looks)));
    if (looks.stream().anyMatch(look -> look.upper() > look.lower())) {
      charts.add(precision(result, looks));
    }
    charts.add(
        new Chart(
                "Average over engines (Welch's plot)",
                "observations of each engine",
                unit,
                IntStream.range(0, seen.profile().size())
                    .mapToObj(i -> (i + 0.5) * (double) seen.step()))
            .series(
                "average of " + Figures.count(seen.step(), "observation"),
                Chart.Style.LINE,
                seen.profile().stream())
            .rule("x", picture.cut() > 0 ? (double) picture.cut() : Double.NaN, "warm-up cut"));
    double chance = Critical.normal(0.95) / Math.sqrt(seen.batches());
    if (!seen.correlations().isEmpty()) {
      charts.add(
          new Chart(
                  "Autocorrelation of batch means",
                  "lag, in batches of " + Figures.count(seen.batchSize()),
                  "correlation",
                  IntStream.rangeClosed(1, seen.correlations().size()).boxed())
              .series("correlation", Chart.Style.LINKED, seen.correlations().stream())
              .rule("y", chance, "chance")
              .rule("y", -chance, ""));
    }
    if (seen.engineMeans().size() > 1) {
      charts.add(
          new Chart(
                  "Each engine's mean",
                  "engine",
                  unit,
                  picture.engines().stream().limit(seen.engineMeans().size()))
              .series("after the warm-up", Chart.Style.POINTS, seen.engineMeans().stream())
              .rule("y", quantile ? Double.NaN : result.estimate(), "pooled"));
    }
    return charts;
  }

  private static Chart estimate(MeasureResult result, List<Picture.Look> looks) {
    return new Chart(
            "Estimate and its " + Figures.level(result.confidence()) + " interval",
            "observations",
            "estimate",
            looks.stream().map(Picture.Look::observations))
        .logarithmic("x")
        .series(
            "estimate",
            Chart.Style.LINE,
            looks.stream().map(Picture.Look::estimate),
            looks.stream().map(Picture.Look::lower),
            looks.stream().map(Picture.Look::upper));
  }

  private static Chart precision(MeasureResult result, List<Picture.Look> all) {
    List<Picture.Look> looks = all.stream().dropWhile(look -> Double.isNaN(look.lower())).toList();
    double wanted = looks.get(looks.size() - 1).wanted();
    int ahead = result.remaining() > 0 ? 1 : 0;
    Stream<Double> x =
        Stream.concat(
            looks.stream().map(look -> (double) look.observations()),
            Stream.of((double) result.observations() + result.remaining()).limit(ahead));
    Chart chart =
        new Chart("Precision against the target", "observations", "half-width", x)
            .logarithmic("x")
            .logarithmic("y")
            .rule("y", wanted > 0 ? wanted : Double.NaN, "target")
            .series(
                "half-width",
                Chart.Style.LINKED,
                looks.stream()
                    .map(
                        look ->
                            Math.max(
                                look.upper() - look.estimate(), look.estimate() - look.lower())));
    return ahead == 0
        ? chart
        : chart.series(
            "forecast",
            Chart.Style.DASHED,
            Stream.concat(
                Stream.generate(() -> Double.NaN).limit(looks.size() - 1L),
                Stream.of(result.halfWidth(), wanted)));
  }
}
