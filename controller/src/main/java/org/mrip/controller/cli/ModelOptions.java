package org.mrip.controller.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.OptionValues;
import picocli.CommandLine.Option;

/** The options that say what to simulate, and on how many engines. */
final class ModelOptions {
  @Option(
      names = "--model",
      completionCandidates = CompletionCommand.ModelNames.class,
      order = 1,
      paramLabel = "NAME",
      description =
          "A built-in model (see mrip models), or a class that implements org.mrip.engine.Model.")
  private @Nullable String model;

  @Option(
      names = "--classpath",
      order = 2,
      paramLabel = "PATH",
      description = "Where the model's class is.")
  private @Nullable String classpath;

  @Option(
      names = "--stdout",
      order = 3,
      description =
          "The program prints its observations, as lines of VALUE, NAME VALUE or NAME VALUE"
              + " WEIGHT.")
  private boolean prints;

  @Option(
      names = "--set",
      order = 5,
      paramLabel = "KEY=VALUE",
      description = "A parameter of the model. Repeatable.")
  private List<String> parameters = new ArrayList<>();

  @Option(
      names = {"-n", "--engines"},
      order = 10,
      paramLabel = "N",
      description = "How many engines. Default: the number of cores.")
  private @Nullable String engines;

  @Option(
      names = "--connect-timeout",
      order = 34,
      paramLabel = "TIME",
      description = "How long a program may take to connect. Default: 30s.")
  private @Nullable String connectTimeout;

  /** Adds these options to others, and returns those. */
  OptionValues addTo(OptionValues options) {
    return options
        .setIfGiven("model", model)
        .setIfGiven("classpath", classpath)
        .setIfGiven("stdout", prints ? "on" : null)
        .setAll("set", parameters)
        .setIfGiven("engines", engines)
        .setIfGiven("connect-timeout", connectTimeout);
  }
}
