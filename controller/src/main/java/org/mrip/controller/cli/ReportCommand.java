package org.mrip.controller.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.journal.RunFolder;
import org.mrip.controller.report.AtomicFiles;
import org.mrip.controller.report.page.Html;
import org.mrip.controller.report.page.RunView;
import org.mrip.controller.report.page.SweepView;
import org.mrip.controller.report.page.View;
import org.mrip.controller.runtime.RunService;
import org.mrip.controller.study.Sweep;
import org.mrip.controller.text.BadInput;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Write the HTML report of the run or sweep in a folder, as far as it has come.",
    footer = {"", "Example:", "  mrip report study"})
final class ReportCommand implements IntSupplier {
  private final Terminal terminal;

  @Parameters(paramLabel = "DIR", description = "The folder that --out named.")
  private Path folder = Path.of("");

  ReportCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public int getAsInt() {
    Path file = folder.resolve(ResultPrinter.REPORT);
    Optional<View> view =
        Sweep.planIn(folder)
            .map(this::ofSweep)
            .or(() -> RunFolder.optionsIn(folder).map(this::ofRun));
    if (view.isPresent()) {
      AtomicFiles.write(file, Html.of(view.get()));
    } else if (!Files.exists(
        file)) { // An analysis or a coverage study keeps its report and no journal.
      throw new BadInput(folder + " holds no run; make one with --out " + folder);
    }
    terminal.out().println(file);
    return ExitStatus.MET;
  }

  private View ofRun(OptionValues options) {
    RunSpec spec = RunSpec.parse(options);
    return new RunView(spec, Invocation.line(options, spec))
        .ended(RunService.recall(folder, spec), List.of());
  }

  private View ofSweep(OptionValues options) {
    Sweep sweep = new Sweep(options);
    sweep.recall(folder);
    return SweepView.of(sweep, Invocation.line(options, sweep.spec()), null);
  }
}
