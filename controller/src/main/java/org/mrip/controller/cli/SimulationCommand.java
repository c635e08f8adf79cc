package org.mrip.controller.cli;

import java.util.ArrayList;
import java.util.List;
import org.mrip.controller.config.Option;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.config.Task;
import org.mrip.controller.runtime.RunService;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that starts a simulator, as a single run unless a subclass does otherwise. */
abstract class SimulationCommand extends TaskCommand {
  @Mixin final OutputOptions output = new OutputOptions();

  @Parameters(
      paramLabel = "-- COMMAND",
      description =
          "A program and its arguments, in which {engine}, {seed} and each {KEY} of --set are"
              + " replaced.")
  private List<String> command = new ArrayList<>();

  SimulationCommand(Terminal terminal, Task task) {
    super(terminal, task);
  }

  /** Returns the options, with the program's command. */
  final OptionValues optionsAndCommand() {
    return options().setAll(Option.COMMAND, command);
  }

  /** Does a single run, and returns the exit status. */
  final int runOnce(WebOptions web) {
    RunSpec spec = RunSpec.of(task, optionsAndCommand());
    try (Console console = new Console(terminal, output.format, web, verbose)) {
      new RunService(console, console.log()).run(spec, output.folder);
      return console.exitStatus();
    }
  }
}
