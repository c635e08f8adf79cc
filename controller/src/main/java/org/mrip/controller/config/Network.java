package org.mrip.controller.config;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a run's engines are, and how other machines reach the controller.
 *
 * @param listen the address that the user chose for the listener, or null
 * @param giveUpSeconds how long a host and the controller wait for each other
 * @param requiredSimulator the {@link Simulator#description} that a host's own simulator must have;
 *     empty until the first host has decided it
 */
public record Network(
    Placement placement, @Nullable Address listen, double giveUpSeconds, String requiredSimulator) {
  /** An empty host stands for every address, and port 0 for a free port. */
  public record Address(String host, int port) {}

  /** Who starts the engines, and where. */
  public sealed interface Placement {}

  /** The controller starts them on its own machine. */
  public record Local() implements Placement {}

  /** The user starts hosts at any time, and the run waits while it has none. */
  public record Served() implements Placement {}

  /** The controller starts them through ssh, with these extra arguments. */
  public record Ssh(List<HostList.Entry> hosts, List<String> arguments, String remoteMrip)
      implements Placement {}

  /** The controller starts them through srun, with these extra arguments. */
  public record Slurm(List<String> arguments, String remoteMrip) implements Placement {}

  /** Whether the controller's own machine runs no engine. */
  public boolean isRemote() {
    return !(placement instanceof Local);
  }

  /** Whether hosts are meant to join, perhaps beside engines on the controller's machine. */
  public boolean hasHosts() {
    return isRemote() || listen != null;
  }

  public boolean isServed() {
    return placement instanceof Served;
  }
}
