package org.mrip.controller.cli;

import java.util.function.IntSupplier;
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
final class CompareCommand implements IntSupplier {
  private final Terminal terminal;
  @Mixin private final SimulatorOptions simulator = new SimulatorOptions();
  @Mixin private final NetworkOptions network = new NetworkOptions();
  @Mixin private final RuleOptions rule = new RuleOptions();
  @Mixin private final CompareOptions compare = new CompareOptions();
  @Mixin private final WebOptions web = new WebOptions();
  @Mixin private final OutputOptions output = new OutputOptions();

  CompareCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public int getAsInt() {
    return output.conduct(
        terminal, web, compare.compare(network.addTo(simulator.addTo(rule.options()))));
  }
}
