package org.mrip.controller.cluster;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.Network;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.net.JoinAddress;
import org.mrip.controller.text.Figures;
import org.mrip.controller.text.Shell;
import org.mrip.proto.Limits;

/**
 * Starts an agent on each host with the system's OpenSSH, and carries its connection in the
 * session.
 */
public final class SshLauncher extends AgentLauncher {
  /** How long to wait before each new try on a host that has worked. */
  private static final double[] RETRY_SECONDS = {2, 30, 300};

  /**
   * Tries at a port for the tunnel's far end, which is drawn at random below Linux's ephemeral
   * ones.
   */
  private static final int PORT_TRIES = 3;

  private static final int ALIVE_SECONDS = 15;

  private final JoinAddress join;
  private final List<String> extra;
  private final long aliveCount;

  /**
   * Starts on the hosts that the options name. The join line must be one that works on this
   * machine.
   */
  public SshLauncher(HostPool pool, RunSpec spec, Network.Ssh ssh, JoinAddress join) {
    super(pool, spec, ssh.remoteMrip());
    require("ssh", "--hosts");
    this.join = join;
    extra = ssh.arguments();
    aliveCount =
        (long) Math.ceil((spec.network().giveUpSeconds() + Limits.SILENCE_SECONDS) / ALIVE_SECONDS);
    Map<String, Integer> slots = new LinkedHashMap<>();
    ssh.hosts().forEach(entry -> slots.merge(entry.name(), entry.slots(), Integer::sum));
    Map<Supplier<@Nullable String>, Integer> sources = new LinkedHashMap<>();
    slots.forEach((name, count) -> sources.put(() -> keepUp(name, count), count));
    follow(sources);
  }

  private @Nullable String keepUp(String host, int slots) {
    int retries = 0;
    int ports = 0;
    while (true) {
      int port = ThreadLocalRandom.current().nextInt(20_000, 32_000);
      String how = run(command(host, slots, port), join.through(port));
      if (how == null) {
        return null;
      }
      pool.log().warn("on " + host + ", " + how);
      boolean noTunnel = how.contains("port forwarding failed");
      if (noTunnel && ++ports < PORT_TRIES) {
        continue;
      }
      pool.drop(host, how);
      if (!pool.hasSeen(host)
          || how.contains("ssh exited with status 2;")
          || retries == RETRY_SECONDS.length) {
        return "cannot run on "
            + host
            + ": "
            + (noTunnel ? "its sshd must allow TCP forwarding; " : "")
            + how;
      }
      pool.log().info("trying " + host + " again in " + Figures.duration(RETRY_SECONDS[retries]));
      if (isOverWithin(RETRY_SECONDS[retries++])) {
        return null;
      }
    }
  }

  private List<String> command(String host, int slots, int port) {
    List<String> command = new ArrayList<>(List.of("ssh"));
    command.addAll(extra); // The first value that ssh meets for an option is the one that it uses.
    for (String option :
        List.of(
            "BatchMode=yes",
            "ExitOnForwardFailure=yes",
            "ConnectTimeout=20",
            "ServerAliveInterval=" + ALIVE_SECONDS,
            "ServerAliveCountMax=" + aliveCount)) {
      command.addAll(List.of("-o", option));
    }
    command.addAll(
        List.of(
            "-T",
            "-R",
            "127.0.0.1:" + port + ":[" + join.hosts().get(0) + "]:" + join.port(),
            "--",
            host.replaceAll("[\\[\\]]", ""),
            "sh -c " + Shell.quote(script(slots, host))));
    return command;
  }
}
