package org.mrip.controller.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.Network;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.net.JoinAddress;

/** Starts one agent per engine with {@code srun}, as a new job or a step in an allocation. */
public final class SlurmLauncher extends AgentLauncher {
  private static final int MAX_RESTARTS = 3;

  /** Tasks that are lost together are started again together. */
  private static final double RESTART_DELAY_SECONDS = 2;

  private final JoinAddress join;
  private final List<String> arguments;
  private final AtomicInteger missing = new AtomicInteger();
  private int restarts;

  public SlurmLauncher(HostPool pool, RunSpec spec, Network.Slurm slurm, JoinAddress join) {
    super(pool, spec, slurm.remoteMrip());
    require("srun", "--slurm");
    this.join = join;
    arguments = slurm.arguments();
    pool.onLoss((name, slots) -> restartTasks(slots));
    // The slot count is 0 so that, when srun ends, waiting engines are kept for the next srun.
    startSources(Map.of(() -> srun(spec.engines()), 0));
  }

  private void restartTasks(int slots) {
    if (missing.getAndAdd(slots) > 0) {
      return;
    }
    boolean mayRestart = restarts++ < MAX_RESTARTS;
    startSources(
        Map.of(
            () -> {
              if (isOverWithin(RESTART_DELAY_SECONDS)) {
                return null;
              }
              int tasks = missing.getAndSet(0);
              return mayRestart
                  ? srun(tasks)
                  : "Slurm's tasks keep ending, and are not started again";
            },
            0));
  }

  private @Nullable String srun(int tasks) {
    List<String> command =
        new ArrayList<>(List.of("srun", "--job-name=mrip", "--kill-on-bad-exit=0", "--wait=0"));
    command.addAll(arguments);
    command.addAll(List.of("--ntasks=" + tasks, "--input=all", "sh", "-c", script(1, "")));
    String failure = run(command, join);
    if (failure == null) {
      return null;
    }
    pool.log().warn(failure);
    pool.dropUnreachable("its Slurm job has ended");
    return (pool.hasSeen("") ? "" : "cannot run under Slurm: ") + failure;
  }
}
