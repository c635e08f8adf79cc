package org.mrip.controller.sitting;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.journal.RunFolder;
import org.mrip.controller.launch.Simulator;
import org.mrip.controller.live.Fleet;
import org.mrip.controller.live.HostPool;
import org.mrip.controller.live.Outcome;
import org.mrip.controller.live.Supervisor;
import org.mrip.controller.live.Terms;
import org.mrip.controller.live.Watcher;
import org.mrip.controller.net.Join;
import org.mrip.controller.net.Server;
import org.mrip.controller.remote.AgentLauncher;
import org.mrip.controller.remote.SlurmLauncher;
import org.mrip.controller.remote.SshLauncher;
import org.mrip.controller.run.Event;
import org.mrip.controller.run.Options;
import org.mrip.controller.run.Settings;
import org.mrip.controller.run.Source;
import org.mrip.controller.text.Values;

/**
 * One stretch of a run in this process: the whole of it, or from one start to a crash or the end.
 */
public final class Sitting {
  private static final String DEFAULT_GIVE_UP = "10m";

  private final Options options;
  private final Settings settings;
  private final double giveUpSeconds;
  private final boolean remote;
  private final @Nullable Simulator simulator;

  /** Checks the options, or throws {@link BadInput}. Nothing is started or written yet. */
  public Sitting(Options given) {
    settings = Settings.parse(given);
    options = pin(settings, given);
    giveUpSeconds = Values.seconds("--give-up", options.get("give-up", DEFAULT_GIVE_UP));
    remote = settings.source() == Source.SERVED || options.has("host") || options.has("slurm");
    simulator = remote ? null : new Simulator(options, settings.parameters());
    if (remote && (settings.source() != Source.SERVED || Simulator.isNamed(options))) {
      Simulator.checkNamed(options, settings.parameters());
    }
  }

  /**
   * Returns the options with all that was chosen for them written in, the working folder included.
   */
  public static Options pin(Settings settings, Options given) {
    return settings
        .pin(given)
        .set("directory", Path.of(given.get("directory", "")).toAbsolutePath());
  }

  public Settings settings() {
    return settings;
  }

  /** Returns the options, with the seed and all else that was chosen for them. */
  public Options options() {
    return options.copy();
  }

  /** Rebuilds a folder's run, and starts nothing. One that never ended is taken as interrupted. */
  public static Outcome recall(Path folder, Settings settings) {
    Supervisor supervisor = new Supervisor(settings, Watcher.NONE);
    RunFolder.replay(folder, supervisor::replay);
    return supervisor.outcome();
  }

  /**
   * Runs to the end, on the calling thread.
   *
   * @param resume whether to go on from the folder's journal
   * @param invite hears the join line, if hosts are to be started by hand
   */
  public Outcome run(
      @Nullable RunFolder folder, boolean resume, Watcher watcher, Consumer<Join> invite) {
    Supervisor supervisor = new Supervisor(settings, watcher);
    if (folder != null) {
      if (resume) {
        RunFolder.replay(folder.path(), supervisor::replay);
        supervisor.replay(new Event.Opened(options));
      } else {
        folder.startAfresh();
      }
      supervisor.keepIn(folder);
      open(folder);
    }
    if (simulator != null && folder == null && !options.has("listen")) {
      return supervisor.run(simulator.fleet(supervisor.site(), null));
    }
    HostPool pool =
        supervisor.admit(
            new Terms(
                options.get("simulator", Simulator.describe(options)),
                options.only(Simulator.OPTIONS).lines(),
                remote,
                giveUpSeconds,
                adopted -> {
                  options.set("simulator", adopted);
                  if (folder != null) {
                    open(folder);
                  }
                }));
    try (Server door = Door.open(options, pool, folder)) {
      if (settings.source() == Source.SERVED || (options.has("listen") && !options.has("slurm"))) {
        invite.accept(door.join());
      }
      return supervisor.run(fleet(supervisor, pool, door.join(), folder));
    }
  }

  private void open(RunFolder folder) {
    try {
      folder.record(new Event.Opened(options));
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private Fleet fleet(Supervisor supervisor, HostPool pool, Join join, @Nullable RunFolder folder) {
    if (simulator != null) {
      return simulator.fleet(supervisor.site(), folder == null ? null : folder.path());
    }
    if (options.has("slurm")) {
      return new SlurmLauncher(pool, options, join, settings.engines());
    }
    return options.has("host")
        ? new SshLauncher(pool, options, join, giveUpSeconds)
        : new AgentLauncher(pool, options);
  }
}
