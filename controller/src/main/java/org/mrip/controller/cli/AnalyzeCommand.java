package org.mrip.controller.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.ColumnChoices;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.eventloop.RunLoop;
import org.mrip.controller.eventloop.RunOutcome;
import org.mrip.controller.input.FileReading;
import org.mrip.controller.input.RecordedFile;
import org.mrip.controller.launch.ThreadLauncher;
import org.mrip.controller.report.Json;
import org.mrip.controller.report.ProgressDisplay;
import org.mrip.controller.report.ReadingReport;
import org.mrip.controller.report.page.RunView;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Values;
import org.mrip.engine.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "analyze",
    description =
        "Analyse recorded output: columns, CSV, TSV or OMNeT++ vectors, gzipped or not. It uses all"
            + " the data.",
    customSynopsis = "mrip analyze [OPTIONS] [FILE...]",
    footer = {
      "",
      "Examples:",
      "  mrip analyze run-*.csv --measure wait --precision 2%%",
      "  mrip analyze queue.tsv --time clock",
      "  mrip analyze waits.txt --method all --regenerate-at 0",
      "  ./sim | mrip analyze"
    })
final class AnalyzeCommand implements IntSupplier {
  private final Terminal terminal;
  @Mixin private final RuleOptions rule = new RuleOptions();
  @Mixin private final OutputOptions output = new OutputOptions();

  @Parameters(
      paramLabel = "FILE",
      description = "One replication a file. Default, or -: standard input.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--time",
      order = 1,
      paramLabel = "COLUMN",
      description =
          "The time column, by name or number, or none. The measures then hold their values until"
              + " the next row, and are averaged over time.")
  private @Nullable String time;

  @Option(
      names = "--weight",
      order = 2,
      paramLabel = "COLUMN",
      description = "The weight column, by name or number, or none.")
  private @Nullable String weight;

  @Option(
      names = "--separator",
      order = 3,
      paramLabel = "NAME",
      description = "tab, semicolon, bar, space or comma. Default: found from the file.")
  private @Nullable String separator;

  @Option(
      names = "--decimal",
      order = 4,
      paramLabel = "point|comma",
      description = "The decimal mark. Default: found from the file.")
  private @Nullable String decimal;

  @Option(
      names = "--regenerate-at",
      order = 5,
      paramLabel = "VALUE",
      description =
          "A row whose first measure has this value starts a regeneration cycle, as a wait of 0"
              + " does.")
  private @Nullable String regenerateAt;

  AnalyzeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public int getAsInt() {
    List<FileReading> readings =
        (files.isEmpty() ? List.of(RecordedFile.STANDARD_INPUT) : files)
            .stream().map(FileReading::new).toList();
    if (readings.stream().map(FileReading::file).distinct().count() < readings.size()) {
      throw new BadInput("a file is given twice, which would count its values twice");
    }
    OptionValues options = Invocation.keep(terminal.arguments(), rule.options());
    if (options.get("method", "").equalsIgnoreCase("all")) {
      options.remove("method").set("every-method", "on");
    }
    RunSpec spec =
        RunSpec.parse(
            options.set("engines", readings.size()).set("seed", 0).set("source", "recorded"));
    ColumnChoices choices =
        new ColumnChoices(
            spec.welcome(0).measures(),
            time,
            weight,
            separator == null
                ? null
                : Values.choice("--separator", separator, ColumnChoices.Separator.class),
            decimal == null
                ? null
                : Values.choice("--decimal", decimal, ColumnChoices.Decimal.class),
            regenerateAt == null ? null : Values.number("--regenerate-at", regenerateAt));
    ResultPrinter publisher = output.open(terminal);
    RunLoop loop = new RunLoop(spec, new ProgressDisplay(publisher.area(), spec, ""));
    Model reader =
        engine -> {
          FileReading reading = readings.get(engine.id());
          RecordedFile.read(reading, choices, engine);
          reading.warnings().forEach(loop.context()::note);
        };
    RunOutcome outcome = loop.run(new ThreadLauncher(() -> reader, loop.context()));
    return publisher.publish(
        outcome,
        spec,
        new RunView(spec, Invocation.line(options, spec)),
        ReadingReport.text(readings),
        Json.object("inputs", ReadingReport.json(readings)));
  }
}
