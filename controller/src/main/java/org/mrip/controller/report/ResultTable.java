package org.mrip.controller.report;

import java.util.List;
import java.util.stream.Collectors;
import org.mrip.controller.analysis.Target;
import org.mrip.controller.run.Settings;
import org.mrip.controller.text.Figures;
import org.mrip.controller.text.Values;
import org.mrip.result.MeasureResult;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

/** A result as a table for people, with no more digits than each interval supports. */
public final class ResultTable {
  static final String NONE = "-";
  public static final String ALIGNMENTS = "lrrrrrl";

  private ResultTable() {}

  public static String of(Result result, Settings settings) {
    Columns table = new Columns(ALIGNMENTS).row(header(settings));
    result.measures().forEach(m -> table.row(cells(m, settings)));
    StringBuilder text = new StringBuilder(table.toString());
    for (MeasureResult m : result.measures()) {
      if (!m.details().isEmpty() && !settings.design().compares()) {
        text.append(label(m, settings))
            .append(": ")
            .append(
                m.details().entrySet().stream()
                    .map(d -> d.getKey() + " " + d.getValue())
                    .collect(Collectors.joining(", ")))
            .append('\n');
      }
    }
    if (settings.design().compares()) {
      text.append('\n')
          .append(
              String.join("\n", ComparisonReport.sentences(result.measures(), settings.design())))
          .append('\n');
    }
    int engines = result.engines().size();
    String effort =
        settings.recorded()
            ? Figures.count(engines, "file")
            : Figures.count(engines, "engine")
                + ", "
                + Figures.duration(result.seconds())
                + ", seed "
                + result.seed();
    return text + "\n" + verdict(result.status()) + "; " + effort + "\n";
  }

  public static List<String> header(Settings settings) {
    return List.of(
        settings.design().everyMethod() ? "measure, method" : "measure",
        "estimate",
        heading(settings),
        "precision",
        settings.design().terminating() ? "replications" : "observations",
        "warm-up",
        "status");
  }

  public static List<String> cells(MeasureResult m, Settings settings) {
    // A comparison asks nothing of the configurations' own means.
    boolean shown =
        settings.design().compares()
            && !settings.design().isDifference(m.name())
            && m.hasInterval();
    return List.of(
        label(m, settings),
        estimate(m),
        interval(m),
        precision(m, settings),
        Figures.count(m.observations()),
        Figures.count(m.discarded()),
        shown ? NONE : Values.name(m.status()));
  }

  public static String label(MeasureResult m, Settings settings) {
    return settings.design().everyMethod() ? m.name() + ", " + m.method() : m.name();
  }

  static String heading(Settings settings) {
    return Figures.level(settings.confidence()) + (settings.joint() ? " joint" : "") + " interval";
  }

  static String estimate(MeasureResult m) {
    return Double.isNaN(m.estimate()) ? NONE : Figures.beside(m.estimate(), m.halfWidth());
  }

  static String interval(MeasureResult m) {
    return m.hasInterval()
        ? "["
            + Figures.beside(m.lower(), m.halfWidth())
            + ", "
            + Figures.beside(m.upper(), m.halfWidth())
            + "]"
        : NONE;
  }

  /** Gives the precision in the form of the target that is the easier to meet. */
  static String precision(MeasureResult m, Settings settings) {
    if (!m.hasInterval()) {
      return NONE;
    }
    Target target = settings.target(m.name());
    double size = Math.abs(m.estimate());
    boolean relative = target.relative() * size > target.absolute() && m.halfWidth() < size;
    return "±"
        + (relative
            ? Figures.percent(m.halfWidth() / size)
            : Figures.significant(m.halfWidth(), 2));
  }

  static String verdict(RunStatus status) {
    return switch (status) {
      case CONVERGED -> "Every target met";
      case UNMET -> "NOT every target met";
      case INTERRUPTED -> "INTERRUPTED";
      case FAILED -> "FAILED";
    };
  }
}
