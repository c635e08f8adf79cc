package org.mrip.controller.cli;

import java.util.List;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.config.RunSpec;
import picocli.CommandLine.Option;

/** The options that say what is wanted of the measures. {@link RunSpec} checks them. */
final class RuleOptions {
  private final OptionValues options = new OptionValues();

  OptionValues options() {
    return options.copy();
  }

  @Option(
      names = "--precision",
      order = 20,
      paramLabel = "5%",
      description = "Half-width over the estimate's magnitude, as 5%% or 0.05. Default: 5%%.")
  void precision(String value) {
    options.set("precision", value);
  }

  @Option(
      names = "--absolute",
      order = 21,
      paramLabel = "X",
      description =
          "Half-width in the measure's units. Alone it replaces the relative target; with"
              + " --precision, either suffices.")
  void absolute(String value) {
    options.set("absolute", value);
  }

  @Option(
      names = "--confidence",
      order = 22,
      paramLabel = "95%",
      description = "The confidence level. Default: 95%%.")
  void confidence(String value) {
    options.set("confidence", value);
  }

  @Option(
      names = "--joint",
      order = 23,
      description = "Make the level hold for all measures at once.")
  void joint(boolean value) {
    options.set("joint", value);
  }

  @Option(
      names = "--measure",
      order = 24,
      paramLabel = "NAME[:key=value,...]",
      description =
          "A measure that counts, with its own precision, absolute, method, quantile or"
              + " report-only. Repeatable. Default: all.")
  void measures(List<String> values) {
    options.setAll("measure", values);
  }

  @Option(
      names = "--method",
      completionCandidates = CompletionCommand.MethodNames.class,
      order = 25,
      paramLabel = "NAME[:key=value,...]",
      description = "The interval estimator; see mrip methods. Default: auto.")
  void method(String value) {
    options.set("method", value);
  }

  @Option(
      names = "--warmup",
      order = 26,
      paramLabel = "RULE",
      description = "auto (default), schruben, mser, none, or a count per engine.")
  void warmup(String value) {
    options.set("warmup", value);
  }

  @Option(
      names = "--guard",
      order = 27,
      paramLabel = "on|off",
      description = "off gives a method as it was published. Default: on.")
  void guard(String value) {
    options.set("guard", value);
  }

  @Option(
      names = "--min-observations",
      order = 30,
      paramLabel = "N",
      description =
          "Per measure, over all engines. Default: 5,000, or 0 with --guard off or --terminating.")
  void minObservations(String value) {
    options.set("min-observations", value);
  }

  @Option(
      names = "--max-observations",
      order = 31,
      paramLabel = "N",
      description = "End when any measure has this many.")
  void maxObservations(String value) {
    options.set("max-observations", value);
  }

  @Option(
      names = "--max-time",
      order = 32,
      paramLabel = "TIME",
      description = "End after this long, as 90s, 15m, 2h or 1d.")
  void maxTime(String value) {
    options.set("max-time", value);
  }

  @Option(
      names = "--patience",
      order = 33,
      paramLabel = "N",
      description =
          "Observations after which a measure that cannot progress is given up. Default: 10"
              + " million, or 100,000 replications.")
  void patience(String value) {
    options.set("patience", value);
  }
}
