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
import org.mrip.controller.live.Fleet;
import org.mrip.controller.live.Outcome;
import org.mrip.controller.live.Site;
import org.mrip.controller.live.Supervisor;
import org.mrip.controller.live.Watcher;
import org.mrip.controller.run.Design;
import org.mrip.controller.run.Options;
import org.mrip.controller.run.Settings;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Values;
import org.mrip.engine.Model;
import org.mrip.models.Catalogue;
import org.mrip.models.ReferenceModel;

/** What a run simulates on this machine: a model in this JVM, or a program. */
public final class Simulator {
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
  private final Options options;
  private final Map<String, String> parameters;
  private final List<String> command;
  private final Path directory;
  private final double connectSeconds;
  private final boolean prints;

  /** Finds the simulator that the options name, or throws {@link BadInput}. */
  public Simulator(Options options, Map<String, String> parameters) {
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
            ? Models.find(
                options.get("model", ""), directory, options.get("classpath", ""), parameters)
            : null;
    if (models == null) {
      program().check();
    }
  }

  /** Whether the options name a model or a command. */
  public static boolean isNamed(Options options) {
    return options.has("model") || options.has("command");
  }

  /** Checks what can be checked of a simulator that may live on another machine. */
  public static void checkNamed(Options options, Map<String, String> parameters) {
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
                  .forEach(each -> Models.find(name, Path.of(""), "", each));
              if (design.terminating() ? !model.canTerminate() : model.mustTerminate()) {
                throw new BadInput(
                    design.terminating()
                        ? name + " is a steady-state model; leave out --terminating"
                        : name + " is a terminating model; add --terminating");
              }
            });
    Set<String> used = new Program(command, Path.of(""), parameters).parametersUsed();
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
  public static String describe(Options options) {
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
  public Outcome run(Settings settings, Watcher watcher) {
    Supervisor supervisor = new Supervisor(settings, watcher);
    return supervisor.run(fleet(supervisor.site(), null));
  }

  /** Makes the fleet that runs it here, with its programs' logs in the folder if there is one. */
  public Fleet fleet(Site outer, @Nullable Path folder) {
    Supplier<Model> inProcess = models;
    return Fleets.of(
        options,
        outer,
        site ->
            inProcess != null
                ? new ThreadFleet(inProcess, site)
                : new ProcessFleet(
                    program(),
                    site,
                    prints ? new PrintedIntake(site) : new ClientIntake(site, connectSeconds),
                    folder));
  }

  private Program program() {
    return new Program(command, directory, parameters);
  }
}
