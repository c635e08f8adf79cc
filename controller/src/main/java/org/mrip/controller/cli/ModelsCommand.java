package org.mrip.controller.cli;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntSupplier;
import org.mrip.controller.report.Columns;
import org.mrip.controller.text.Figures;
import org.mrip.models.Catalogue;
import org.mrip.models.Parameter;
import picocli.CommandLine.Command;

@Command(
    name = "models",
    description = "List the built-in models, with their parameters and exact answers.",
    footer = {"", "Example:", "  mrip run --model mm1 --set load=0.8 --set initial=100"})
final class ModelsCommand implements IntSupplier {
  private final Terminal terminal;

  ModelsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public int getAsInt() {
    for (Catalogue.Entry entry : Catalogue.all()) {
      Columns lines = new Columns("lll");
      for (Parameter parameter : entry.model().parameters()) {
        lines.row(
            "",
            "--set " + parameter.name() + "=" + Figures.significant(parameter.fallback(), 6),
            parameter.meaning());
      }
      new TreeMap<>(entry.model().truths(Map.of()))
          .forEach(
              (name, truth) ->
                  lines.row(
                      "",
                      name,
                      "mean "
                          + Figures.significant(truth.mean(), 6)
                          + (Double.isNaN(truth.varianceConstant())
                              ? ""
                              : ", variance constant "
                                  + Figures.significant(truth.varianceConstant(), 6))));
      terminal.out().println(entry.name() + ": " + entry.summary() + "\n" + lines);
    }
    terminal
        .out()
        .println(
            "The answers are for the settings shown, which are the defaults. Queues have mean"
                + " service time 1.");
    return ExitStatus.MET;
  }
}
