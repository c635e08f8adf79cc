package org.mrip.controller.cluster;

import static org.mrip.controller.text.Shell.quote;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.eventloop.EngineLauncher;
import org.mrip.controller.eventloop.Threads;
import org.mrip.controller.launch.ChildProcess;
import org.mrip.controller.launch.CommandTemplate;
import org.mrip.controller.launch.EngineLog;
import org.mrip.controller.launch.ProcessReaper;
import org.mrip.controller.net.JoinAddress;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Shell;

/**
 * Starts a {@link HostAgent} on each host through a program such as ssh or srun. An agent reads the
 * join line from its standard input, gets its job over the network, and exits when that input
 * closes.
 */
public class AgentLauncher implements EngineLauncher {
  private static final double POLL_SECONDS = 0.05;
  private static final double GRACE_SECONDS = 3;

  final HostPool pool;
  private final String mrip;
  private final String directory;
  private final ProcessReaper reaper = new ProcessReaper("");
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final CountDownLatch closing = new CountDownLatch(1);
  private final CountDownLatch stopped = new CountDownLatch(1);

  /** Makes a launcher that starts no agent itself, as for a run whose hosts join by hand. */
  public AgentLauncher(HostPool pool, RunSpec spec, String remoteMrip) {
    this.pool = pool;
    mrip = remoteMrip;
    directory = spec.simulation().directory().toString();
  }

  /** The pool assigns every engine to a host, so none is launched here. */
  @Override
  public void launch(int engine) {
    throw new IllegalStateException("engine " + engine + " has no host");
  }

  @Override
  public void close() {
    closing.countDown();
    pool.stopHosts();
    stopped.countDown();
    Threads.joinAll(threads, 4 * GRACE_SECONDS);
    reaper.close();
  }

  /** Runs each source of hosts on a thread. A source returns why it ended early, or null. */
  final void startSources(Map<Supplier<@Nullable String>, Integer> slotsBySource) {
    pool.addSources(slotsBySource.size());
    slotsBySource.forEach(
        (source, slots) ->
            threads.add(
                Threads.start(
                    "mrip-launcher",
                    () -> {
                      String reason = source.get();
                      if (reason != null) {
                        pool.sourceEnded(slots, reason);
                      }
                    })));
  }

  /** Waits at most this long, and returns whether the run has ended. */
  final boolean isOverWithin(double seconds) {
    return Threads.await(closing, seconds);
  }

  /** Returns a script for {@code sh} that starts an agent, or reports that mrip is missing. */
  final String script(int slots, String name) {
    return "cd "
        + quote(directory)
        + " 2>/dev/null; m="
        + quote(mrip)
        + "; command -v \"$m\" >/dev/null || m=mrip; command -v \"$m\" >/dev/null || { echo "
        + quote(
            "mrip is not at "
                + mrip
                + " nor on the PATH; install it there, or name it with --remote-mrip")
        + " >&2; exit 127; }; exec \"$m\" engine - --tied --quiet -n "
        + slots
        + (name.isEmpty() ? "" : " --name " + quote(name));
  }

  /** Runs a command that starts agents. Returns how it ended, or null if the run ended first. */
  final @Nullable String run(List<String> command, JoinAddress join) {
    pool.log()
        .info("launching hosts: " + String.join(" ", command.stream().map(Shell::quote).toList()));
    try {
      ChildProcess child =
          new ChildProcess(
              new ProcessBuilder(command).redirectErrorStream(true),
              reaper,
              new EngineLog(null),
              join.line() + "\n");
      boolean exited = false;
      while (!exited && !isOverWithin(0)) {
        exited = child.awaitExit(POLL_SECONDS);
      }
      exited &= !isOverWithin(0);
      if (!exited) {
        var unused = Threads.await(stopped, 4 * GRACE_SECONDS);
        child.closeInput();
        unused = child.awaitExit(pool.hasSeen("") ? GRACE_SECONDS / 2 : 0);
      }
      child.end(GRACE_SECONDS);
      return exited ? command.get(0) + " " + child.exit() + child.log().ending() : null;
    } catch (IOException e) {
      return "cannot start " + command.get(0) + ": " + e.getMessage();
    }
  }

  static void require(String program, String option) {
    if (CommandTemplate.onPath(program).isEmpty()) {
      throw new BadInput(option + " needs " + program + ", which is not on the PATH");
    }
  }
}
