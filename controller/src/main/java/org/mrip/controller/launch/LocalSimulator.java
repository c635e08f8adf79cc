package org.mrip.controller.launch;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.Design;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.eventloop.EngineContext;
import org.mrip.controller.eventloop.EngineLauncher;
import org.mrip.controller.eventloop.RunListener;
import org.mrip.controller.eventloop.RunLoop;
import org.mrip.controller.eventloop.RunOutcome;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Values;
import org.mrip.engine.Model;
import org.mrip.models.Catalogue;
import org.mrip.models.ReferenceModel;

/** What a run simulates on this machine: a model in this JVM, or a program. */
public final class LocalSimulator {
  /** The options that say what to simulate. */
  public static final List<String> OPTIONS =
      List.of(
          "model",
          "classpath",
          "command",
          "stdout",
          "connect-timeout",
          "terminating",
          "configuration",
          "independent");

  private static final String DEFAULT_CONNECT_TIMEOUT = "30s";

  private final @Nullable Supplier<Model> models;
  private final @Nullable ReferenceModel reference;
  private final OptionValues options;
  private final Map<String, String> parameters;
  private final List<String> command;
  private final Path directory;
  private final double connectSeconds;
  private final boolean prints;

  /** Finds the simulator that the options name, or throws {@link BadInput}. */
  public LocalSimulator(OptionValues options, Map<String, String> parameters) {
    checkNamed(options, parameters);
    this.options = options;
    this.parameters = parameters;
    command = options.all("command");
    directory = Path.of(options.get("directory", "")).toAbsolutePath();
    connectSeconds =
        Values.seconds(
            "--connect-timeout", options.get("connect-timeout", DEFAULT_CONNECT_TIMEOUT));
    prints = options.has("stdout");
    reference = Catalogue.find(options.get("model", "")).orElse(null);
    models =
        command.isEmpty()
            ? ModelLoader.find(
                options.get("model", ""), directory, options.get("classpath", ""), parameters)
            : null;
    if (models == null) {
      program().check();
    }
  }

  /** Whether the options name a model or a command. */
  public static boolean isNamed(OptionValues options) {
    return options.has("model") || options.has("command");
  }

  /** Checks what can be checked of a simulator that may live on another machine. */
  public static void checkNamed(OptionValues options, Map<String, String> parameters) {
    List<String> command = options.all("command");
    if (options.has("model") == !command.isEmpty()) {
      throw new BadInput(
          command.isEmpty()
              ? "say what to run: --model NAME (see mrip models), or -- COMMAND"
              : "give --model or a command, not both; \""
                  + command.get(0)
                  + "\" was taken for a command");
    }
    if (options.get("method", "").equalsIgnoreCase("replication")
        && options.get("engines", "").equals("1")) {
      throw new BadInput("--method replication takes one mean an engine, so it needs -n 2 or more");
    }
    if (options.has("stdout") && command.isEmpty()) {
      throw new BadInput("--stdout is for a program, given after --");
    }
    Design design = Design.parse(options);
    Catalogue.find(options.get("model", ""))
        .ifPresent(
            model -> {
              String name = options.get("model", "");
              Stream.concat(Stream.of(parameters), design.configurations().stream())
                  .forEach(each -> ModelLoader.find(name, Path.of(""), "", each));
              if (design.terminating() ? !model.canTerminate() : model.mustTerminate()) {
                throw new BadInput(
                    design.terminating()
                        ? name + " is a steady-state model; leave out --terminating"
                        : name + " is a terminating model; add --terminating");
              }
            });
    Set<String> used = new CommandTemplate(command, Path.of(""), parameters).parametersUsed();
    for (String name : parameters.keySet()) {
      if (options.has("stdout") && !used.contains(name)) {
        throw new BadInput(
            "--set " + name + " has no effect, since {" + name + "} is not in the command");
      }
    }
  }

  /**
   * Returns words by which two machines can tell that they simulate the same. Folders may differ.
   */
  public static String describe(OptionValues options) {
    if (options.has("model")) {
      String model = options.get("model", "");
      return "--model "
          + (Catalogue.find(model).isPresent() ? model.toLowerCase(Locale.ROOT) : model);
    }
    return options.all("command").stream()
        .map(word -> word.replaceAll("[^\\s:=]*/", ""))
        .collect(Collectors.joining(" "));
  }

  /** Returns the model if it is one with known answers. */
  public Optional<ReferenceModel> reference() {
    return Optional.ofNullable(reference);
  }

  /** Runs it on this machine, with no folder. */
  public RunOutcome run(RunSpec spec, RunListener listener) {
    RunLoop loop = new RunLoop(spec, listener);
    return loop.run(launcher(loop.context(), null));
  }

  /** Makes the fleet that runs it here, with its programs' logs in the folder if there is one. */
  public EngineLauncher launcher(EngineContext outer, @Nullable Path folder) {
    Supplier<Model> inProcess = models;
    return Fleets.of(
        options,
        outer,
        context ->
            inProcess != null
                ? new ThreadLauncher(inProcess, context)
                : new ProcessLauncher(
                    program(),
                    context,
                    prints ? new StdoutInput(context) : new ClientInput(context, connectSeconds),
                    folder));
  }

  private CommandTemplate program() {
    return new CommandTemplate(command, directory, parameters);
  }
}
