package org.mrip.controller.cli;

import org.mrip.controller.config.Task;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "compare",
    description =
        "Run configurations side by side, with common random numbers, until their differences from"
            + " the first are known.",
    customSynopsis = "mrip compare [OPTIONS] --set KEY=A,B[,...] (--model NAME | -- COMMAND...)",
    footer = {
      "",
      "--precision is relative to the difference. The level holds for all differences at once.",
      "",
      "Example:",
      "  mrip compare --model mm1 --set load=0.80,0.82 --measure wait --precision 10%%"
    })
final class CompareCommand extends SimulationCommand {
  @Mixin private final WebOptions web = new WebOptions();

  CompareCommand(Terminal terminal) {
    super(terminal, Task.COMPARE);
  }

  @Override
  public int getAsInt() {
    return runOnce(web);
  }
}
