package org.mrip.controller.launch;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.live.Outcome;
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
    reference = Catalogue.find(options.get("model", "")).orElse(null);
    if (command.isEmpty()) {
      models =
          Models.find(
              options.get("model", ""), options.get("classpath", ""), settings.parameters());
    } else {
      models = null;
      new Program(command, settings.seed(), settings.parameters()).check();
    }
  }

  /** Returns the model if it is one with known answers. */
  public Optional<ReferenceModel> reference() {
    return Optional.ofNullable(reference);
  }

  /** Runs it on this machine. */
  public Outcome run(Settings settings, Watcher watcher, @Nullable Path folder) {
    Supervisor supervisor = new Supervisor(settings, watcher);
    if (models != null) {
      return supervisor.run(new ThreadFleet(models));
    }
    try (Server server = new Server(Server.loopback(), supervisor)) {
      return supervisor.run(
          new ProcessFleet(
              new Program(command, settings.seed(), settings.parameters()),
              server.environment(),
              folder,
              connectSeconds));
    }
  }
}
