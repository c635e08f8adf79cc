package org.mrip.controller.launch;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.live.Fleet;
import org.mrip.controller.live.Outcome;
import org.mrip.controller.live.Site;
import org.mrip.controller.live.Supervisor;
import org.mrip.controller.live.Watcher;
import org.mrip.controller.run.Options;
import org.mrip.controller.run.Settings;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Values;
import org.mrip.engine.Model;
import org.mrip.models.Catalogue;
import org.mrip.models.ReferenceModel;
import org.mrip.proto.Message;

/** What a run simulates on this machine: a model in this JVM, or a program. */
public final class Simulator {
  /** The options that say what to simulate. */
  public static final List<String> OPTIONS =
      List.of("model", "classpath", "command", "stdout", "connect-timeout");

  private static final String DEFAULT_CONNECT_TIMEOUT = "30s";

  private final @Nullable Supplier<Model> models;
  private final @Nullable ReferenceModel reference;
  private final List<String> command;
  private final Path directory;
  private final double connectSeconds;
  private final boolean prints;

  /** Finds the simulator that the options name, or throws {@link BadInput}. */
  public Simulator(Options options, Map<String, String> parameters) {
    checkNamed(options, parameters);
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
      new Program(command, directory, 0, parameters).check();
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
    if (Catalogue.find(options.get("model", "")).isPresent()) {
      var unused = Models.find(options.get("model", ""), Path.of(""), "", parameters);
    }
    Set<String> used = new Program(command, Path.of(""), 0, parameters).parametersUsed();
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
    return supervisor.run(fleet(settings.welcome(0), supervisor.site(), null));
  }

  /** Makes the fleet that runs it here, with its programs' logs in the folder if there is one. */
  public Fleet fleet(Message.Welcome welcome, Site site, @Nullable Path folder) {
    if (models != null) {
      return new ThreadFleet(models, site);
    }
    return new ProcessFleet(
        new Program(command, directory, welcome.seed(), welcome.parameters()),
        site,
        prints ? new PrintedIntake(site) : new ClientIntake(site, connectSeconds),
        folder);
  }
}
