package org.mrip.controller.cli;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.OptionValues;
import picocli.CommandLine.Option;

/** The options of a run that hosts connect to. */
final class ListenOptions {
  @Option(
      names = "--listen",
      order = 18,
      paramLabel = "ADDRESS[:PORT]",
      description =
          "Where hosts connect, with TLS. Default for serve and --slurm: every address, and a free"
              + " port.")
  private @Nullable String listen;

  @Option(
      names = "--give-up",
      order = 19,
      paramLabel = "TIME",
      description =
          "How long a host and the controller wait for each other after a cut. Default: 10m.")
  private @Nullable String giveUp;

  /** Adds these options to others, and returns those. */
  OptionValues addTo(OptionValues options) {
    return options.setIfGiven("listen", listen).setIfGiven("give-up", giveUp);
  }
}
