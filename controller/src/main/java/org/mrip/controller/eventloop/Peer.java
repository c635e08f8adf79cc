package org.mrip.controller.eventloop;

import org.mrip.proto.Message;

/** One end of a connection. Thread-safe. */
public interface Peer {
  void send(Message message);

  void close();

  /** Whether the other end has missed its heartbeats. */
  default boolean hasMissedHeartbeats() {
    return false;
  }

  default void refuse(String reason) {
    send(new Message.Refusal(reason));
    close();
  }
}
