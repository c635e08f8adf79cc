package org.mrip.controller.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.OptionValues;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say what a run simulates, and with which random numbers. */
final class SimulatorOptions {
  @Mixin private final ModelOptions model = new ModelOptions();

  @Option(
      names = "--terminating",
      order = 4,
      description =
          "Each replication gives one value a measure, and has no warm-up. A program that exits is"
              + " started again.")
  private boolean terminating;

  @Option(
      names = "--seed",
      order = 11,
      paramLabel = "S",
      description = "The master seed. Default: a fresh one, printed with the result.")
  private @Nullable String seed;

  @Option(
      names = "--pace",
      order = 12,
      paramLabel = "lockstep|free",
      description =
          "lockstep, the default on one machine, gives one answer for one seed; free does not hold"
              + " fast engines to slow ones.")
  private @Nullable String pace;

  @Parameters(
      paramLabel = "-- COMMAND",
      description =
          "A program and its arguments, in which {engine}, {seed} and each {KEY} of --set are"
              + " replaced.")
  private List<String> command = new ArrayList<>();

  /** Adds these options to others, and returns those. */
  OptionValues addTo(OptionValues options) {
    return model
        .addTo(options)
        .setIfGiven("terminating", terminating ? "on" : null)
        .setIfGiven("seed", seed)
        .setIfGiven("pace", pace)
        .setAll("command", command);
  }
}
