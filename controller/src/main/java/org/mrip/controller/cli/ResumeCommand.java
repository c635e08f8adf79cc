package org.mrip.controller.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.journal.RunFolder;
import org.mrip.controller.report.page.RunView;
import org.mrip.controller.runtime.RunService;
import org.mrip.controller.study.Sweep;
import org.mrip.controller.text.BadInput;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "resume",
    description = "Go on with the run or sweep in a folder, after a crash or to a tighter target.",
    footer = {"", "Examples:", "  mrip resume study", "  mrip resume study --precision 1%%"})
final class ResumeCommand implements IntSupplier {
  /** Beside a run's aims, these may change. The rest shaped the data that the folder holds. */
  private static final List<String> CHANGEABLE = List.of("engines", "listen", "give-up");

  private final Terminal terminal;
  @Mixin private final ListenOptions listen = new ListenOptions();
  @Mixin private final RuleOptions rule = new RuleOptions();
  @Mixin private final WebOptions web = new WebOptions();
  @Mixin private final FormatOptions format = new FormatOptions();

  @Parameters(paramLabel = "DIR", description = "The folder that --out named.")
  private Path path = Path.of("");

  @Option(
      names = {"-n", "--engines"},
      order = 10,
      paramLabel = "N",
      description = "How many engines go on with it. Default: as many as it started with.")
  private @Nullable String engines;

  ResumeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public int getAsInt() {
    OptionValues changes = listen.addTo(rule.options()).setIfGiven("engines", engines);
    for (String name : changes.names()) {
      if (!CHANGEABLE.contains(name) && !Sweep.AIMS.contains(name)) {
        throw new BadInput("a run cannot change its --" + name + " part way; start a new one");
      }
    }
    ResultPrinter publisher = format.publisher(terminal, path);
    Optional<OptionValues> sweep = Sweep.planIn(path);
    if (sweep.isPresent()) {
      return new CommandRunner(publisher, web).conduct(new Sweep(apply(changes, sweep.get())));
    }
    if (!RunFolder.holdsRun(path)) {
      throw new BadInput(path + " holds no run; start one with mrip run --out " + path);
    }
    try (RunFolder folder = new RunFolder(path)) {
      OptionValues options =
          folder
              .options()
              .orElseThrow(
                  () ->
                      new BadInput("the run in " + path + " died before it began; start it again"));
      if (folder.isFinal(!changes.names().isEmpty())) {
        RunSpec spec = RunSpec.parse(options);
        return publisher.publish(
            RunService.recall(path, spec),
            spec,
            new RunView(spec, Invocation.line(options, spec)),
            "",
            Map.of());
      }
      return new CommandRunner(publisher, web)
          .conduct(new RunService(apply(changes, options)), folder, true);
    }
  }

  private static OptionValues apply(OptionValues changes, OptionValues options) {
    if (changes.has("precision") || changes.has("absolute")) {
      options.remove("precision").remove("absolute");
    }
    changes.names().forEach(name -> options.setAll(name, changes.all(name)));
    Invocation.amend(options, changes);
    return options;
  }
}
