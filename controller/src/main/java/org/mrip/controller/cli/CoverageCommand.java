package org.mrip.controller.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.CoverageSpec;
import org.mrip.controller.config.Task;
import org.mrip.controller.eventloop.RunOutcome;
import org.mrip.controller.report.CoverageReport;
import org.mrip.controller.report.StatusArea;
import org.mrip.controller.runtime.Report;
import org.mrip.controller.study.CoverageStudy;
import org.mrip.controller.text.BadInput;
import org.mrip.result.RunStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "coverage",
    description = "Repeat a run many times, and count how often its interval holds the true value.",
    customSynopsis = {
      "mrip coverage [OPTIONS] --model NAME",
      "       mrip coverage [OPTIONS] --truth NAME=VALUE -- COMMAND..."
    },
    footer = {
      "",
      "Examples:",
      "  mrip coverage --model mm1 --measure wait -n 8 --precision 10%%",
      "  mrip coverage --model chain --method spectral --guard off --runs 1000",
      "  mrip coverage --model mm1 -n 8 --pace free --speeds 1,10",
      "  mrip coverage --truth wait=4 --runs 200 -- java -cp mrip-engine.jar:. MyQueue"
    })
final class CoverageCommand extends SimulationCommand {
  @Option(
      names = "--runs-csv",
      paramLabel = "FILE",
      description = "Write each run's result to this file.")
  private @Nullable Path runsFile;

  CoverageCommand(Terminal terminal) {
    super(terminal, Task.COVERAGE);
  }

  @Override
  public int getAsInt() {
    CoverageSpec spec = CoverageSpec.of(optionsAndCommand());
    try (Console console = new Console(terminal, output.format, new WebOptions(), verbose)) {
      CoverageStudy study = new CoverageStudy(spec, output.folder, console.log());
      boolean written = runAndList(study, console.area());
      RunOutcome failure = study.failure().orElse(null);
      if (failure != null) {
        console
            .area()
            .print(
                "run "
                    + study.result().runs()
                    + " (seed "
                    + failure.result().seed()
                    + ") failed: "
                    + failure.result().error());
        return ExitStatus.of(RunStatus.FAILED, failure.usageError());
      }
      Report.ofCoverage(study.result()).publish(console, output.folder);
      if (!written) {
        console.area().print("cannot write all of " + runsFile + "; is the disk full?");
        return ExitStatus.FAILED;
      }
      return console.exitStatus();
    }
  }

  /** Runs the study, and lists its runs if that was asked for. Returns false if a write failed. */
  private boolean runAndList(CoverageStudy study, StatusArea area) {
    Supplier<String> progress = () -> CoverageReport.progress(study.result());
    try (PrintWriter rows =
        new PrintWriter(
            runsFile == null ? Writer.nullWriter() : Files.newBufferedWriter(runsFile))) {
      rows.print(CoverageReport.runsHeader());
      study.run(
          (run, result) -> {
            if (runsFile != null) {
              rows.print(CoverageReport.runRows(run, result));
            }
            area.show(room -> room.wrap(progress.get()), progress);
          });
      return !rows.checkError();
    } catch (IOException e) {
      throw BadInput.cannot("write", requireNonNull(runsFile), e);
    }
  }
}
