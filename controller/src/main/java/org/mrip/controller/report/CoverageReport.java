package org.mrip.controller.report;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.Proportion;
import org.mrip.controller.text.Figures;
import org.mrip.controller.text.Version;
import org.mrip.result.Result;

/** A coverage study as a table, JSON or CSV. */
public final class CoverageReport {
  private CoverageReport() {}

  public static String table(CoverageResult study) {
    StringBuilder text = new StringBuilder();
    for (CoverageTally t : study.tallies()) {
      Columns lines =
          new Columns("lll")
              .row("", "coverage, all runs", share(t.coverage()))
              .row("", "without short runs", share(t.filtered()))
              .row("", "mean observations", Figures.count(Math.round(t.meanObservations())))
              .row(
                  "",
                  "cost",
                  Double.isFinite(t.cost())
                      ? Figures.fixed(t.cost(), 2)
                          + " times the "
                          + Figures.count(Math.round(t.theoreticalObservations()))
                          + " that theory needs"
                      : "unknown, because the variance constant is not known")
              .row(
                  "",
                  "half-width",
                  Double.isFinite(t.halfWidthVariation())
                      ? "mean "
                          + Figures.significant(t.meanHalfWidth(), 3)
                          + ", coefficient of variation "
                          + Figures.significant(t.halfWidthVariation(), 2)
                      : ResultTable.NONE)
              .row("", "ended unmet", Figures.count(t.unmet(), "run"));
      if (study.spec().compares()) {
        lines.row("", "called different", share(t.calledDifferent()));
      }
      text.append(t.name())
          .append(": true value ")
          .append(Figures.significant(t.truth(), 6))
          .append(", nominal level ")
          .append(Figures.level(t.confidence()))
          .append('\n')
          .append(lines)
          .append('\n');
    }
    if (study.tallies().size() > 1) {
      text.append("All measures at once: ").append(share(study.jointCoverage())).append('\n');
    }
    String ending =
        switch (study.status()) {
          case INTERRUPTED -> "INTERRUPTED after ";
          case UNMET -> "Coverage NOT as precise as asked after ";
          default -> "";
        };
    return text
        + ending
        + Figures.count(study.runs(), "run")
        + " of "
        + Figures.count(study.spec().engines(), "engine")
        + ", seed "
        + study.spec().seed()
        + "\n";
  }

  /** Returns the study as an object whose headline figures are those of its first measure. */
  public static Map<String, @Nullable Object> json(CoverageResult study) {
    List<Map<String, @Nullable Object>> measures =
        study.tallies().stream().map(t -> fields("name", t, study)).toList();
    Map<String, @Nullable Object> object =
        Json.object(
            "format",
            ResultData.FORMAT,
            "version",
            Version.CURRENT,
            "status",
            study.status(),
            "seed",
            String.valueOf(study.spec().seed()),
            "runs",
            study.runs(),
            "unmet",
            study.unmet());
    for (String headline : List.of("coverage", "filteredCoverage", "meanObservations", "cost")) {
      object.put(headline, measures.isEmpty() ? null : measures.get(0).get(headline));
    }
    object.put("jointCoverage", study.jointCoverage().estimate());
    object.put("measures", measures);
    return object;
  }

  public static String csv(CoverageResult study) {
    return Csv.table(study.tallies().stream().map(t -> fields("measure", t, study)).toList());
  }

  public static String runsHeader() {
    return Csv.row(
        List.of("run", "measure", "status", "estimate", "lower", "upper", "observations"));
  }

  public static String runRows(int run, Result result) {
    return result.measures().stream()
        .map(
            m ->
                Csv.row(
                    List.of(
                        run,
                        m.name(),
                        m.status(),
                        m.estimate(),
                        m.lower(),
                        m.upper(),
                        m.observations())))
        .collect(Collectors.joining());
  }

  public static String progress(CoverageResult study) {
    CoverageTally first = study.tallies().get(0);
    return Figures.count(study.runs(), "run")
        + "; "
        + first.name()
        + " is covered in "
        + Figures.percent(first.coverage().estimate())
        + ", with "
        + Figures.count(first.misses(), "bad interval");
  }

  public static String share(Proportion p) {
    return Figures.percent(p.estimate())
        + "  ["
        + Figures.percent(p.lower())
        + ", "
        + Figures.percent(p.upper())
        + "] of "
        + Figures.count(p.trials(), "run");
  }

  private static Map<String, @Nullable Object> fields(
      String nameKey, CoverageTally t, CoverageResult study) {
    Proportion all = t.coverage();
    Proportion filtered = t.filtered();
    return Json.object(
        nameKey,
        t.name(),
        "truth",
        t.truth(),
        "confidence",
        t.confidence(),
        "runs",
        all.trials(),
        "coverage",
        all.estimate(),
        "coverageLower",
        all.lower(),
        "coverageUpper",
        all.upper(),
        "filteredRuns",
        filtered.trials(),
        "filteredCoverage",
        filtered.estimate(),
        "filteredLower",
        filtered.lower(),
        "filteredUpper",
        filtered.upper(),
        "meanObservations",
        t.meanObservations(),
        "theoreticalObservations",
        t.theoreticalObservations(),
        "cost",
        t.cost(),
        "meanHalfWidth",
        t.meanHalfWidth(),
        "halfWidthCv",
        t.halfWidthVariation(),
        "unmet",
        t.unmet(),
        "calledDifferent",
        study.spec().compares() ? t.calledDifferent().estimate() : null);
  }
}
