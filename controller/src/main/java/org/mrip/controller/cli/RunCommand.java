package org.mrip.controller.cli;

import java.util.function.IntSupplier;
import org.mrip.controller.launch.Simulator;
import org.mrip.controller.report.ProgressDisplay;
import org.mrip.controller.report.StatusArea;
import org.mrip.controller.run.Options;
import org.mrip.controller.run.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "run",
    description = "Run a model or a program until its measures are as precise as asked.",
    customSynopsis = {"mrip run [OPTIONS] --model NAME", "       mrip run [OPTIONS] -- COMMAND..."},
    footer = {
      "",
      "Examples:",
      "  mrip run --model mm1 --set load=0.9 -n 4 --precision 1%%",
      "  mrip run --model network --measure queue:absolute=0.05 --json",
      "  mrip run --model MyQueue --classpath classes --method spectral",
      "  mrip run --stdout --set load=0.8 -- ./sim --seed {seed} --load {load}",
      "  mrip run -n 4 -- java -cp mrip-engine.jar:. MyQueue"
    })
final class RunCommand implements IntSupplier {
  private final Terminal terminal;
  @Mixin private final SimulatorOptions simulator = new SimulatorOptions();
  @Mixin private final RuleOptions rule = new RuleOptions();
  @Mixin private final OutputOptions output = new OutputOptions();

  RunCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public int getAsInt() {
    Options options = simulator.addTo(rule.options());
    Settings settings = Settings.parse(options);
    Simulator found = new Simulator(options, settings);
    StatusArea area = output.open(terminal);
    return output.publish(
        terminal,
        area,
        found.run(settings, new ProgressDisplay(area, settings), output.folder()),
        settings);
  }
}
