package org.mrip.controller.cli;

import org.mrip.controller.config.Task;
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
      "  mrip run -n 4 -- java -cp mrip-engine.jar:. MyQueue",
      "  mrip run --hosts ann:8,bob:4 --out study -- ./sim",
      "  mrip run --slurm -n 200 --slurm-option=--time=60 -- ./sim"
    })
final class RunCommand extends SimulationCommand {
  @Mixin private final WebOptions web = new WebOptions();

  RunCommand(Terminal terminal) {
    super(terminal, Task.RUN);
  }

  @Override
  public int getAsInt() {
    return runOnce(web);
  }
}
