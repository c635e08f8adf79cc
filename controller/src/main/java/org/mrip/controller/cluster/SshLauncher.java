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

/** Starts an agent on each host with the system's OpenSSH, and tunnels its connection. */
public final class SshLauncher extends AgentLauncher {
  /** The delay before each retry on a host that has joined before. */
  private static final double[] RETRY_SECONDS = {2, 30, 300};

  /** How many random ports, below Linux's ephemeral range, to try for the tunnel's remote end. */
  private static final int PORT_TRIES = 3;

  private static final int ALIVE_SECONDS = 15;

  private final JoinAddress join;
  private final List<String> arguments;
  private final long aliveCount;

  /** Starts the agents. The join address must be reachable from this machine. */
  public SshLauncher(HostPool pool, RunSpec spec, Network.Ssh ssh, JoinAddress join) {
    super(pool, spec, ssh.remoteMrip());
    require("ssh", "--hosts");
    this.join = join;
    arguments = ssh.arguments();
    aliveCount =
        (long)
            Math.ceil(
                (spec.network().giveUpSeconds() + Limits.READ_TIMEOUT_SECONDS) / ALIVE_SECONDS);
    Map<String, Integer> slots = new LinkedHashMap<>();
    ssh.hosts().forEach(entry -> slots.merge(entry.name(), entry.slots(), Integer::sum));
    Map<Supplier<@Nullable String>, Integer> sources = new LinkedHashMap<>();
    slots.forEach((name, count) -> sources.put(() -> runWithRetries(name, count), count));
    startSources(sources);
  }

  private @Nullable String runWithRetries(String host, int slots) {
    int retries = 0;
    int ports = 0;
    while (true) {
      int port = ThreadLocalRandom.current().nextInt(20_000, 32_000);
      String failure = run(command(host, slots, port), join.viaTunnel(port));
      if (failure == null) {
        return null;
      }
      pool.log().warn("on " + host + ", " + failure);
      boolean noTunnel = failure.contains("port forwarding failed");
      if (noTunnel && ++ports < PORT_TRIES) {
        continue;
      }
      pool.drop(host, failure);
      if (!pool.hasSeen(host)
          || failure.contains("ssh exited with status 2;")
          || retries == RETRY_SECONDS.length) {
        return "cannot run on "
            + host
            + ": "
            + (noTunnel ? "its sshd must allow TCP forwarding; " : "")
            + failure;
      }
      pool.log().info("trying " + host + " again in " + Figures.duration(RETRY_SECONDS[retries]));
      if (isOverWithin(RETRY_SECONDS[retries++])) {
        return null;
      }
    }
  }

  private List<String> command(String host, int slots, int port) {
    List<String> command = new ArrayList<>(List.of("ssh"));
    command.addAll(
        arguments); // The first value that ssh meets for an option is the one that it uses.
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
