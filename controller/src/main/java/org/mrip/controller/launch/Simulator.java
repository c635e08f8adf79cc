package org.mrip.controller.launch;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.live.Fleet;
import org.mrip.controller.live.Outcome;
import org.mrip.controller.live.Site;
import org.mrip.controller.live.Supervisor;
import org.mrip.controller.live.Watcher;
import org.mrip.controller.net.Server;
import org.mrip.controller.run.Options;
import org.mrip.controller.run.Settings;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Values;
import org.mrip.engine.Model;
import org.mrip.models.Catalogue;
import org.mrip.models.ReferenceModel;

/** What a run simulates: a model in this JVM, or a program. */
public final class Simulator {
  private static final String DEFAULT_CONNECT_TIMEOUT = "30s";

  private final @Nullable Supplier<Model> models;
  private final @Nullable ReferenceModel reference;
  private final List<String> command;
  private final double connectSeconds;
  private final boolean prints;

  /** Finds the simulator that the options name, or throws {@link BadInput}. */
  public Simulator(Options options, Settings settings) {
    command = options.all("command");
    connectSeconds =
        Values.seconds(
            "--connect-timeout", options.get("connect-timeout", DEFAULT_CONNECT_TIMEOUT));
    if (options.has("model") == !command.isEmpty()) {
      throw new BadInput(
          command.isEmpty()
              ? "say what to run: --model NAME (see mrip models), or -- COMMAND"
              : "give --model or a command, not both; \""
                  + command.get(0)
                  + "\" was taken for a command");
    }
    prints = options.has("stdout");
    if (prints && command.isEmpty()) {
      throw new BadInput("--stdout is for a program, given after --");
    }
    reference = Catalogue.find(options.get("model", "")).orElse(null);
    if (command.isEmpty()) {
      models =
          Models.find(
              options.get("model", ""), options.get("classpath", ""), settings.parameters());
    } else {
      models = null;
      Program program = new Program(command, settings.seed(), settings.parameters());
      program.check();
      for (String name : settings.parameters().keySet()) {
        if (prints && !program.parametersUsed().contains(name)) {
          throw new BadInput(
              "--set " + name + " has no effect, since {" + name + "} is not in the command");
        }
      }
    }
  }

  /** Returns the model if it is one with known answers. */
  public Optional<ReferenceModel> reference() {
    return Optional.ofNullable(reference);
  }

  /** Runs it on this machine. */
  public Outcome run(Settings settings, Watcher watcher, @Nullable Path folder) {
    Supervisor supervisor = new Supervisor(settings, watcher);
    if (models != null || prints) {
      return supervisor.run(fleet(settings, supervisor, Map.of(), folder));
    }
    try (Server server = new Server(Server.loopback(), supervisor)) {
      return supervisor.run(fleet(settings, supervisor, server.environment(), folder));
    }
  }

  /**
   * Makes the fleet that runs it here. The variables tell a Java program where the controller is.
   */
  public Fleet fleet(
      Settings settings, Site site, Map<String, String> environment, @Nullable Path folder) {
    if (models != null) {
      return new ThreadFleet(models, site);
    }
    return new ProcessFleet(
        new Program(command, settings.seed(), settings.parameters()),
        site,
        prints ? new PrintedIntake(site) : new ClientIntake(site, environment, connectSeconds),
        folder);
  }
}
