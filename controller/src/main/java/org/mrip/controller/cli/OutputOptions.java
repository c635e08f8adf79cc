package org.mrip.controller.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.journal.RunFolder;
import org.mrip.controller.runtime.RunService;
import org.mrip.controller.study.Sweep;
import org.mrip.controller.text.BadInput;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say where results go. */
final class OutputOptions {
  @Mixin private final FormatOptions format = new FormatOptions();

  @Option(
      names = "--out",
      order = 52,
      paramLabel = "DIR",
      description = "A folder for the result, and for a run's journal and logs.")
  private @Nullable Path folder;

  @SuppressWarnings("unused") // ConfigFile reads it before the arguments are parsed.
  @Option(
      names = "--config",
      order = 55,
      paramLabel = "FILE",
      description = "Read options from lines of name = value. The command line overrules them.")
  private @Nullable Path config;

  /**
   * Checks the options, and makes the folder, for a command that keeps no journal of its own there.
   */
  ResultPrinter open(Terminal terminal) {
    ResultPrinter publisher = format.publisher(terminal, folder);
    if (folder != null) {
      if (RunFolder.holdsRun(folder)) {
        throw new BadInput(
            folder + " holds a run, whose result this would write over; choose another folder");
      }
      checkNoSweep(folder);
      try {
        Files.createDirectories(folder);
      } catch (IOException e) {
        throw BadInput.cannot("make the folder", folder, e);
      }
    }
    return publisher;
  }

  private static void checkNoSweep(Path folder) {
    if (Sweep.planIn(folder).isPresent()) {
      throw new BadInput(
          folder
              + " holds a sweep; go on with it by mrip resume "
              + folder
              + ", or choose another folder");
    }
  }

  /** Does a new run, and returns the exit status. */
  int conduct(Terminal terminal, WebOptions web, OptionValues options) {
    RunService sitting = new RunService(Invocation.keep(terminal.arguments(), options));
    ResultPrinter publisher = format.publisher(terminal, folder);
    if (folder != null) {
      checkNoSweep(folder);
    }
    try (RunFolder kept = folder == null ? null : new RunFolder(folder)) {
      return new CommandRunner(publisher, web).conduct(sitting, kept, false);
    }
  }
}
