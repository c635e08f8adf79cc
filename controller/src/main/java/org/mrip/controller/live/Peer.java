package org.mrip.controller.live;

import org.mrip.proto.Message;

/** The controller's end of one engine's connection. Thread-safe. */
public interface Peer {
  void send(Message message);

  void close();
}
