package org.mrip.controller.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.Network;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.net.JoinAddress;

/**
 * Starts one agent for each engine with {@code srun}: a job of its own, or a step within an
 * allocation.
 */
public final class SlurmLauncher extends AgentLauncher {
  private static final int MOST_RESTARTS = 3;

  /** Tasks that are lost together are started again together. */
  private static final double GATHER_SECONDS = 2;

  private final JoinAddress join;
  private final List<String> extra;
  private final AtomicInteger missing = new AtomicInteger();
  private int restarts;

  public SlurmLauncher(HostPool pool, RunSpec spec, Network.Slurm slurm, JoinAddress join) {
    super(pool, spec, slurm.remoteMrip());
    require("srun", "--slurm");
    this.join = join;
    extra = slurm.arguments();
    pool.onLoss((name, slots) -> lost(slots));
    // No slots are given up when srun ends, since the engines that wait are for the next srun.
    follow(Map.of(() -> srun(spec.engines()), 0));
  }

  private void lost(int slots) {
    if (missing.getAndAdd(slots) > 0) {
      return;
    }
    boolean again = restarts++ < MOST_RESTARTS;
    follow(
        Map.of(
            () -> {
              if (isOverWithin(GATHER_SECONDS)) {
                return null;
              }
              int tasks = missing.getAndSet(0);
              return again ? srun(tasks) : "Slurm's tasks keep ending, and are not started again";
            },
            0));
  }

  private @Nullable String srun(int tasks) {
    List<String> command =
        new ArrayList<>(List.of("srun", "--job-name=mrip", "--kill-on-bad-exit=0", "--wait=0"));
    command.addAll(extra);
    command.addAll(List.of("--ntasks=" + tasks, "--input=all", "sh", "-c", script(1, "")));
    String how = run(command, join);
    if (how == null) {
      return null;
    }
    pool.log().warn(how);
    pool.dropUnreachable("its Slurm job has ended");
    return (pool.hasSeen("") ? "" : "cannot run under Slurm: ") + how;
  }
}
