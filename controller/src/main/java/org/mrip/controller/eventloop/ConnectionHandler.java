package org.mrip.controller.eventloop;

import org.mrip.proto.Message;

/** Where a connection goes once it has shown the token. It is called on a network thread. */
public interface ConnectionHandler {
  /** What is done with one connection's frames. */
  interface Receiver {
    void receive(Message message);

    void closed();
  }

  Receiver open(Message.Hello hello, Peer peer);
}
