package org.mrip.controller.cli;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.config.ParameterGrid;
import picocli.CommandLine.Option;

/** The options of a comparison. */
final class CompareOptions {
  @Option(
      names = "--margin",
      order = 28,
      paramLabel = "X|X%",
      description =
          "A difference too small to matter, in the measure's units or as a share of the first"
              + " mean. Default: 1%%, or 2.5 times --absolute.")
  private @Nullable String margin;

  @Option(
      names = "--independent",
      order = 29,
      description = "Give each configuration random numbers of its own.")
  private boolean independent;

  boolean isGiven() {
    return margin != null || independent;
  }

  /** Returns the options of the run that compares the combinations of {@code --set}. */
  OptionValues compare(OptionValues options) {
    return ParameterGrid.of(options)
        .compared(options)
        .setIfGiven("margin", margin)
        .setIfGiven("independent", independent ? "on" : null);
  }
}
