package org.mrip.controller.cli;

import java.util.function.IntSupplier;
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
final class ServeCommand implements IntSupplier {
  private final Terminal terminal;
  @Mixin private final SimulatorOptions simulator = new SimulatorOptions();
  @Mixin private final ListenOptions listen = new ListenOptions();
  @Mixin private final RuleOptions rule = new RuleOptions();
  @Mixin private final WebOptions web = new WebOptions();
  @Mixin private final OutputOptions output = new OutputOptions();

  ServeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public int getAsInt() {
    return output.conduct(
        terminal, web, listen.addTo(simulator.addTo(rule.options())).set("source", "served"));
  }
}
