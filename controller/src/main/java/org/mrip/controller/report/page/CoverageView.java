package org.mrip.controller.report.page;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.mrip.controller.config.RepeatCommand;
import org.mrip.controller.report.CoverageReport;
import org.mrip.controller.report.CoverageResult;
import org.mrip.controller.report.CoverageTally;
import org.mrip.controller.stats.data.Proportion;
import org.mrip.controller.text.Figures;
import org.mrip.controller.text.Version;

/** The view of a coverage study: its coverage against the nominal level. */
public final class CoverageView {
  private static final int POINTS = 60;
  private static final int MIN_RUNS = 20;

  private CoverageView() {}

  public static View of(CoverageResult study) {
    List<CoverageTally> tallies = study.tallies();
    String headline =
        tallies.isEmpty()
            ? "No run ended"
            : "The "
                + Figures.level(tallies.get(0).confidence())
                + " interval held the true "
                + tallies.get(0).name()
                + " in "
                + Figures.percent(tallies.get(0).coverage().estimate())
                + " of runs";
    List<String> low =
        tallies.stream()
            .filter(t -> t.coverage().upper() < t.confidence())
            .map(
                t ->
                    "The coverage of "
                        + t.name()
                        + " is below its nominal level; ask for a tighter precision, or use"
                        + " --method auto with the guard on.")
            .toList();
    View view =
        new View(
            headline,
            study.status(),
            Figures.count(study.runs(), "run")
                + ", of which "
                + Figures.count(study.unmet())
                + " ended with a target unmet.");
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "measure",
                    "true value",
                    "coverage, all runs",
                    "without short runs",
                    "mean observations",
                    "cost")));
    tallies.forEach(
        t ->
            rows.add(
                List.of(
                    t.name(),
                    Figures.significant(t.truth(), 6),
                    CoverageReport.share(t.coverage()),
                    CoverageReport.share(t.filtered()),
                    Figures.count(Math.round(t.meanObservations())),
                    Double.isFinite(t.cost()) ? Figures.fixed(t.cost(), 2) : "-")));
    view.section("Answer", true)
        .table("lrrrrr", rows)
        .charts(tallies.stream().map(t -> chart(t, study.runs())).toList());
    return view.addFooter(
        low,
        RepeatCommand.of(study.spec()),
        "The seed is " + study.spec().seed() + ".",
        "Coverage was counted over "
            + Figures.count(study.runs(), "independent run")
            + ", each as follows. "
            + MethodSentence.of(study.spec(), study.spec().engines(), Version.CURRENT));
  }

  private static Chart chart(CoverageTally tally, int runs) {
    List<Proportion> shares =
        IntStream.rangeClosed(1, POINTS)
            .map(i -> Math.max(Math.min(MIN_RUNS, runs), runs * i / POINTS))
            .distinct()
            .mapToObj(tally::coverageOfFirst)
            .toList();
    return new Chart(
            tally.name() + ": coverage against the nominal level",
            "runs",
            "coverage (%)",
            shares.stream().map(Proportion::trials))
        .rule("y", 100 * tally.confidence(), "nominal")
        .series(
            "coverage",
            Chart.Style.LINE,
            shares.stream().map(p -> 100 * p.estimate()),
            shares.stream().map(p -> 100 * p.lower()),
            shares.stream().map(p -> 100 * p.upper()));
  }
}
