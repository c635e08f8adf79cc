package org.mrip.controller.cluster;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.mrip.controller.core.EngineExit;
import org.mrip.controller.eventloop.Peer;
import org.mrip.proto.Message;

/** The messages of one engine that a host must send again after it reconnects. */
final class ResendBuffer {
  private final int engine;
  private final Deque<Message.Checkpoint> unacknowledged = new ArrayDeque<>();
  private final List<Message.Report> exits = new ArrayList<>();
  private boolean joined;
  private long acknowledged;

  ResendBuffer(int engine) {
    this.engine = engine;
  }

  Message join() {
    joined = true;
    return new Message.Report(engine, Message.Report.Kind.JOINED, "");
  }

  Message add(Message.Checkpoint checkpoint) {
    unacknowledged.add(checkpoint);
    return new Message.Relay(engine, checkpoint);
  }

  Message end(EngineExit exit) {
    exits.add(
        new Message.Report(engine, Message.Report.Kind.valueOf(exit.kind().name()), exit.how()));
    return exits.get(0);
  }

  void acknowledge(long sequence) {
    acknowledged = Math.max(acknowledged, sequence);
    unacknowledged.removeIf(checkpoint -> checkpoint.sequence() <= sequence);
  }

  long acknowledged() {
    return acknowledged;
  }

  boolean hasEnded() {
    return !exits.isEmpty();
  }

  /** Resends the messages in order. The controller ignores duplicates. */
  void resend(Peer peer) {
    if (joined) {
      peer.send(join());
    }
    unacknowledged.forEach(checkpoint -> peer.send(new Message.Relay(engine, checkpoint)));
    exits.forEach(peer::send);
  }
}
