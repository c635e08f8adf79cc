package org.mrip.controller.runtime;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.cluster.HostAgent;
import org.mrip.controller.config.Fingerprint;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.config.Simulation;
import org.mrip.controller.eventloop.EngineContext;
import org.mrip.controller.eventloop.EngineLauncher;
import org.mrip.controller.eventloop.RunLog;
import org.mrip.controller.launch.LocalSimulator;
import org.mrip.controller.launch.SimulatorFiles;
import org.mrip.controller.net.Connector;
import org.mrip.controller.net.JoinAddress;
import org.mrip.proto.Message;

/** Joins a run that another machine controls, and runs engines for it until it ends. */
public final class HostService {
  private final RunSpec own;
  private final Connector connector;
  private final HostAgent agent;

  /**
   * Prepares to join.
   *
   * @param own this host's engine count, and its own simulator if it names one
   * @param name what the run calls this host, or null for its host name
   * @param messages takes what the user should know about the connection
   */
  public HostService(
      RunSpec own,
      JoinAddress address,
      @Nullable String name,
      Consumer<String> messages,
      RunLog log) {
    this.own = own;
    connector = new Connector(address, name == null ? hostName() : name, log);
    Simulation simulation = own.simulation();
    agent =
        new HostAgent(
            connector,
            new Message.Offer(
                own.engines(),
                simulation.simulator().description(),
                simulation.parameters(),
                Map.of()),
            messages,
            log);
  }

  /** Serves until the run ends. Throws if this host is refused, or has to leave early. */
  public void run() throws IOException {
    try (connector) {
      String problem = agent.run(this::launcher);
      if (problem != null) {
        throw new IOException(problem);
      }
    }
  }

  /** Leaves the run. Thread-safe. */
  public void leave(String reason) {
    agent.leave(reason);
  }

  private EngineLauncher launcher(Message.Job job, EngineContext context) {
    RunSpec spec = own.forJob(job);
    LocalSimulator simulator = new LocalSimulator(spec.simulation());
    if (spec.asksForFiles()) {
      SimulatorFiles files = new SimulatorFiles(spec.simulation());
      agent.reportFiles(
          () -> {
            Fingerprint here = files.fingerprint().withOutputs(files.newOutputs());
            return here.equals(spec.history().files()) ? null : String.join("\n", here.lines());
          });
    }
    return simulator.launcher(context, null);
  }

  private static String hostName() {
    try {
      // Java's own way makes a DNS look-up, which can be slow.
      Path kernel = Path.of("/proc/sys/kernel/hostname");
      return Files.isReadable(kernel)
          ? Files.readAllLines(kernel).get(0)
          : InetAddress.getLocalHost().getHostName();
    } catch (IOException e) {
      return "an unnamed host";
    }
  }
}
