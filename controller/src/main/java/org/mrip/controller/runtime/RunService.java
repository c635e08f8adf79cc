package org.mrip.controller.runtime;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.cluster.AgentLauncher;
import org.mrip.controller.cluster.HostPool;
import org.mrip.controller.cluster.JoinPolicy;
import org.mrip.controller.cluster.SlurmLauncher;
import org.mrip.controller.cluster.SshLauncher;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.config.Source;
import org.mrip.controller.core.RunEvent;
import org.mrip.controller.eventloop.EngineLauncher;
import org.mrip.controller.eventloop.RunListener;
import org.mrip.controller.eventloop.RunLoop;
import org.mrip.controller.eventloop.RunOutcome;
import org.mrip.controller.journal.RunFolder;
import org.mrip.controller.launch.LocalSimulator;
import org.mrip.controller.net.JoinAddress;
import org.mrip.controller.net.Server;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Values;

/**
 * One stretch of a run in this process: the whole of it, or from one start to a crash or the end.
 */
public final class RunService {
  private static final String DEFAULT_GIVE_UP = "10m";

  private final OptionValues options;
  private final RunSpec spec;
  private final double giveUpSeconds;
  private final boolean remote;
  private final @Nullable LocalSimulator simulator;

  /** Checks the options, or throws {@link BadInput}. Nothing is started or written yet. */
  public RunService(OptionValues given) {
    spec = RunSpec.parse(given);
    options = pin(spec, given);
    giveUpSeconds = Values.seconds("--give-up", options.get("give-up", DEFAULT_GIVE_UP));
    remote = spec.source() == Source.SERVED || options.has("host") || options.has("slurm");
    simulator = remote ? null : new LocalSimulator(options, spec.parameters());
    if (remote && (spec.source() != Source.SERVED || LocalSimulator.isNamed(options))) {
      LocalSimulator.checkNamed(options, spec.parameters());
    }
  }

  /**
   * Returns the options with all that was chosen for them written in, the working folder included.
   */
  public static OptionValues pin(RunSpec spec, OptionValues given) {
    return spec.pin(given).set("directory", Path.of(given.get("directory", "")).toAbsolutePath());
  }

  public RunSpec spec() {
    return spec;
  }

  /** Returns the options, with the seed and all else that was chosen for them. */
  public OptionValues options() {
    return options.copy();
  }

  /** Rebuilds a folder's run, and starts nothing. One that never ended is taken as interrupted. */
  public static RunOutcome recall(Path folder, RunSpec spec) {
    RunLoop loop = new RunLoop(spec, RunListener.NONE);
    RunFolder.replay(folder, loop::replay);
    return loop.outcome();
  }

  /**
   * Runs to the end, on the calling thread.
   *
   * @param resume whether to go on from the folder's journal
   * @param invite hears the join line, if hosts are to be started by hand
   */
  public RunOutcome run(
      @Nullable RunFolder folder,
      boolean resume,
      RunListener listener,
      Consumer<JoinAddress> invite) {
    RunLoop loop = new RunLoop(spec, listener);
    if (folder != null) {
      if (resume) {
        RunFolder.replay(folder.path(), loop::replay);
        loop.replay(new RunEvent.Opened(options));
      } else {
        folder.startAfresh();
      }
      loop.storeIn(folder);
      open(folder);
    }
    if (simulator != null && folder == null && !options.has("listen")) {
      return loop.run(simulator.launcher(loop.context(), null));
    }
    HostPool pool =
        loop.admit(
            new JoinPolicy(
                options.get("simulator", LocalSimulator.describe(options)),
                options.only(LocalSimulator.OPTIONS).lines(),
                remote,
                giveUpSeconds,
                adopted -> {
                  options.set("simulator", adopted);
                  if (folder != null) {
                    open(folder);
                  }
                }));
    try (Server door = ListenerFactory.open(options, pool, folder)) {
      if (spec.source() == Source.SERVED || (options.has("listen") && !options.has("slurm"))) {
        invite.accept(door.join());
      }
      return loop.run(launcher(loop, pool, door.join(), folder));
    }
  }

  private void open(RunFolder folder) {
    try {
      folder.record(new RunEvent.Opened(options));
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private EngineLauncher launcher(
      RunLoop loop, HostPool pool, JoinAddress join, @Nullable RunFolder folder) {
    if (simulator != null) {
      return simulator.launcher(loop.context(), folder == null ? null : folder.path());
    }
    if (options.has("slurm")) {
      return new SlurmLauncher(pool, options, join, spec.engines());
    }
    return options.has("host")
        ? new SshLauncher(pool, options, join, giveUpSeconds)
        : new AgentLauncher(pool, options);
  }
}
