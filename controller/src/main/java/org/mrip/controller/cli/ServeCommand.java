package org.mrip.controller.cli;

import org.mrip.controller.config.Task;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "serve",
    description =
        "Start a run that hosts join from anywhere, at any time, with the line that it prints.",
    customSynopsis = "mrip serve [OPTIONS] [--model NAME | -- COMMAND...]",
    footer = {
      "",
      "The first host decides the simulator, unless one is named here. With -n and --pace lockstep,"
          + " the run",
      "waits for that many engines, and one seed gives one answer.",
      "",
      "Example:",
      "  mrip serve --precision 1%% --set load=0.9 --out study"
    })
final class ServeCommand extends SimulationCommand {
  @Mixin private final WebOptions web = new WebOptions();

  ServeCommand(Terminal terminal) {
    super(terminal, Task.SERVE);
  }

  @Override
  public int getAsInt() {
    return runOnce(web);
  }
}
