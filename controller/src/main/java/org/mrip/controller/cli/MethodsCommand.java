package org.mrip.controller.cli;

import java.util.function.IntSupplier;
import org.mrip.controller.report.Columns;
import org.mrip.controller.stats.interval.Method;
import org.mrip.controller.text.Values;
import picocli.CommandLine.Command;

@Command(
    name = "methods",
    description = "List the interval estimators and warm-up rules.",
    footer = {
      "",
      "Example:",
      "  mrip run --model mm1 --method spectral:degree=1 --warmup schruben"
    })
final class MethodsCommand implements IntSupplier {
  private final Terminal terminal;

  MethodsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public int getAsInt() {
    Columns table = new Columns("ll").row("--method", "");
    for (Method method : Method.values()) {
      table.row("  " + Values.name(method), method.summary());
      if (!method.settings().isEmpty()) {
        table.row("", "  settings: " + method.settings());
      }
    }
    table
        .row("", "")
        .row("--warmup", "")
        .row("  auto", "any drift that the running sum shows, and at least a few correlation times")
        .row("  schruben", "Schruben's test on a sliding window")
        .row("  mser", "the marginal standard error rule")
        .row("  none", "keep everything")
        .row("  N", "drop N observations from each engine");
    terminal.out().print(table);
    return ExitStatus.MET;
  }
}
