package org.mrip.controller.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say where results go, and the one that names a file of options. */
final class OutputOptions {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A folder for the result, and for a run's journal and logs.")
  @Nullable Path folder;

  @Mixin final FormatOptions format = new FormatOptions();

  @SuppressWarnings("unused") // ConfigFile reads it before the arguments are parsed.
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Read options from lines of name = value. The command line overrides them.")
  private @Nullable Path config;
}
