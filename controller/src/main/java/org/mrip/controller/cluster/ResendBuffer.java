package org.mrip.controller.cluster;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.mrip.controller.core.EngineExit;
import org.mrip.controller.eventloop.Peer;
import org.mrip.proto.Message;

/** What a host must be able to tell the controller again about one of its engines. */
final class ResendBuffer {
  private final int engine;
  private final Deque<Message.Checkpoint> unacknowledged = new ArrayDeque<>();
  private final List<Message.Report> endings = new ArrayList<>();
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

  Message end(EngineExit ending) {
    endings.add(
        new Message.Report(
            engine, Message.Report.Kind.valueOf(ending.kind().name()), ending.how()));
    return endings.get(0);
  }

  void acknowledge(long sequence) {
    acknowledged = Math.max(acknowledged, sequence);
    unacknowledged.removeIf(checkpoint -> checkpoint.sequence() <= sequence);
  }

  long acknowledged() {
    return acknowledged;
  }

  boolean hasEnded() {
    return !endings.isEmpty();
  }

  /** Sends it all again, in order. The controller ignores what it has had. */
  void resend(Peer peer) {
    if (joined) {
      peer.send(join());
    }
    unacknowledged.forEach(checkpoint -> peer.send(new Message.Relay(engine, checkpoint)));
    endings.forEach(peer::send);
  }
}
