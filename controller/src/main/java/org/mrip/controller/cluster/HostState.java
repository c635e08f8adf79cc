package org.mrip.controller.cluster;

import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.eventloop.Peer;
import org.mrip.proto.Message;

/** What the controller knows of a machine that runs engines for it. */
final class HostState {
  final String name;
  final Set<Integer> engines = new TreeSet<>();
  private final Set<Integer> finished = new TreeSet<>();
  int slots;

  /** How its simulator's files differ from the run's, or null if they are not known to. */
  @Nullable String variant;

  /** Its connection, or null while it is disconnected. */
  @Nullable Peer peer;

  /** The time at which it counts as lost, if it is still disconnected. */
  double deadline;

  HostState(String name, int slots) {
    this.name = name;
    this.slots = slots;
  }

  /** Removes the slot of an engine that has finished, so that no engine replaces it. */
  void retire(int engine) {
    if (finished.add(engine)) {
      slots--;
    }
  }

  int freeSlots() {
    return peer == null ? 0 : slots - engines.size();
  }

  void send(Message message) {
    if (peer != null) {
      peer.send(message);
    }
  }
}
