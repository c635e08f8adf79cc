package org.mrip.controller.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.EngineTiming;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.config.Pace;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.eventloop.RunListener;
import org.mrip.controller.eventloop.RunOutcome;
import org.mrip.controller.launch.LocalSimulator;
import org.mrip.controller.report.CoverageReport;
import org.mrip.controller.report.StatusArea;
import org.mrip.controller.report.page.CoverageView;
import org.mrip.controller.runtime.SimulatedRun;
import org.mrip.controller.study.CoverageStudy;
import org.mrip.controller.study.TrueValues;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Values;
import org.mrip.models.ReferenceModel;
import org.mrip.models.Truth;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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
final class CoverageCommand implements IntSupplier {
  private static final String DEFAULT_PRECISION = "0.01";
  private static final String DEFAULT_MOST_RUNS = "100000";

  private final Terminal terminal;
  @Mixin private final SimulatorOptions simulator = new SimulatorOptions();
  @Mixin private final RuleOptions rule = new RuleOptions();
  @Mixin private final CompareOptions compare = new CompareOptions();
  @Mixin private final OutputOptions output = new OutputOptions();

  @Option(
      names = "--truth",
      order = 40,
      paramLabel = "NAME=VALUE",
      description = "A measure's true value. Repeatable. Built-in models know their own.")
  private List<String> truths = new ArrayList<>();

  @Option(
      names = "--runs",
      order = 41,
      paramLabel = "N",
      description =
          "Do exactly this many runs. Default: until there are 200 bad intervals, and then to"
              + " --coverage-precision.")
  private @Nullable String runs;

  @Option(
      names = "--coverage-precision",
      order = 42,
      paramLabel = "0.01",
      description = "The half-width wanted on the coverage. Default: 0.01.")
  private String precision = DEFAULT_PRECISION;

  @Option(
      names = "--max-runs",
      order = 43,
      paramLabel = "N",
      description = "Give up on that precision after this many. Default: 100,000.")
  private String mostRuns = DEFAULT_MOST_RUNS;

  @Option(
      names = "--speeds",
      order = 44,
      paramLabel = "A,B,...",
      description =
          "In free pace, a built-in model's engines make this many observations in a unit of"
              + " simulated time. The list repeats.")
  private @Nullable String speeds;

  @Option(
      names = "--joins",
      order = 45,
      paramLabel = "A,B,...",
      description = "Likewise, the simulated times at which they start.")
  private @Nullable String joins;

  @Option(
      names = "--compare",
      order = 46,
      description = "Repeat a comparison, as mrip compare does it.")
  private boolean compares;

  @Option(
      names = "--runs-csv",
      order = 53,
      paramLabel = "FILE",
      description = "Write each run's result to this file.")
  private @Nullable Path runsFile;

  CoverageCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public int getAsInt() {
    OptionValues given = simulator.addTo(rule.options());
    OptionValues options = compares || compare.isGiven() ? compare.compare(given) : given;
    RunSpec spec = RunSpec.parse(options);
    LocalSimulator found = new LocalSimulator(options, spec.parameters());
    CoverageStudy study = study(spec, found);
    Function<RunSpec, RunOutcome> experiment = experiment(spec, found);
    CoverageStudy.Length length =
        runs == null
            ? new CoverageStudy.Length(
                (int) Values.count("--max-runs", mostRuns, 1, CoverageStudy.MOST_RUNS),
                Values.fraction("--coverage-precision", precision))
            : new CoverageStudy.Length(
                (int) Values.count("--runs", runs, 1, CoverageStudy.MOST_RUNS), 0);
    ResultPrinter publisher = output.open(terminal);
    StatusArea area = publisher.area();
    try (PrintWriter rows = openRunsFile()) {
      rows.print(CoverageReport.runsHeader());
      study.run(
          length,
          experiment,
          (run, result) -> {
            if (runsFile != null) {
              rows.print(CoverageReport.runRows(run, result));
            }
            area.show(
                () -> List.of(CoverageReport.progress(study)),
                () -> CoverageReport.progress(study));
          });
      area.clear();
      RunOutcome failure = study.failure();
      if (failure != null) {
        area.say(
            "run "
                + study.runs()
                + " (seed "
                + failure.result().seed()
                + ") failed: "
                + failure.result().error());
        return ExitStatus.of(failure);
      }
      publisher.publish(
          () -> CoverageReport.table(study),
          () -> CoverageReport.json(study),
          () -> CoverageReport.csv(study),
          () ->
              CoverageView.of(
                  study,
                  Invocation.line(Invocation.keep(terminal.arguments(), options.copy()), spec)));
      if (rows.checkError()) {
        area.say("cannot write all of " + runsFile + "; is the disk full?");
        return ExitStatus.FAILED;
      }
    }
    return ExitStatus.of(study.status());
  }

  private CoverageStudy study(RunSpec spec, LocalSimulator found) {
    Map<String, Truth> known =
        new HashMap<>(found.reference().map(model -> TrueValues.of(model, spec)).orElse(Map.of()));
    Set<String> given = new HashSet<>();
    for (String text : truths) {
      Map.Entry<String, String> pair = Values.pair("--truth", text);
      Truth builtIn = known.get(pair.getKey());
      known.put(
          pair.getKey(),
          new Truth(
              Values.number("--truth " + pair.getKey(), pair.getValue()),
              builtIn == null ? Double.NaN : builtIn.varianceConstant()));
      given.add(pair.getKey());
    }
    if (known.isEmpty()) {
      throw new BadInput(
          found.reference().isPresent()
              ? "the model knows no true value for these options, and may have no steady state;"
                  + " give one with --truth NAME=VALUE"
              : "give the true value with --truth NAME=VALUE");
    }
    return new CoverageStudy(spec, known, given);
  }

  private Function<RunSpec, RunOutcome> experiment(RunSpec spec, LocalSimulator found) {
    Optional<ReferenceModel> model = found.reference();
    if ((speeds != null || joins != null) && (model.isEmpty() || spec.pace() != Pace.FREE)) {
      throw new BadInput("--speeds and --joins need a built-in model and --pace free");
    }
    if (model.isEmpty() || spec.design().compares()) {
      return each -> found.run(each, RunListener.NONE);
    }
    EngineTiming timing =
        new EngineTiming(
            speeds == null
                ? EngineTiming.EVEN.speeds()
                : Arrays.stream(speeds.split(",", -1))
                    .map(text -> Values.positive("--speeds", text))
                    .toList(),
            joins == null
                ? EngineTiming.EVEN.joins()
                : Arrays.stream(joins.split(",", -1))
                    .map(text -> Values.number("--joins", text))
                    .toList());
    return each -> SimulatedRun.run(each, model.get(), timing);
  }

  private PrintWriter openRunsFile() {
    if (runsFile == null) {
      return new PrintWriter(Writer.nullWriter());
    }
    try {
      return new PrintWriter(Files.newBufferedWriter(runsFile));
    } catch (IOException e) {
      throw BadInput.cannot("write", runsFile, e);
    }
  }
}
