package org.mrip.controller.cli;

import java.util.function.IntSupplier;
import org.mrip.controller.study.Sweep;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "sweep",
    description = "Run every combination of some parameter values, each to its own precision.",
    customSynopsis = "mrip sweep [OPTIONS] --set KEY=A,B[,...] (--model NAME | -- COMMAND...)",
    footer = {
      "",
      "With --out DIR, mrip resume DIR goes on with it.",
      "",
      "Example:",
      "  mrip sweep --model mm1 --set load=0.5,0.7,0.9 --measure wait --csv"
    })
final class SweepCommand implements IntSupplier {
  private final Terminal terminal;
  @Mixin private final SimulatorOptions simulator = new SimulatorOptions();
  @Mixin private final NetworkOptions network = new NetworkOptions();
  @Mixin private final RuleOptions rule = new RuleOptions();
  @Mixin private final WebOptions web = new WebOptions();
  @Mixin private final OutputOptions output = new OutputOptions();

  SweepCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public int getAsInt() {
    Sweep sweep =
        new Sweep(
                Invocation.keep(
                    terminal.arguments(), network.addTo(simulator.addTo(rule.options()))))
            .checked();
    return new CommandRunner(output.open(terminal), web).conduct(sweep);
  }
}
