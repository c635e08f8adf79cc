package org.mrip.controller.live;

import org.mrip.proto.Message;

/** Where a connection goes once it has shown the token. It is called on a network thread. */
public interface Gate {
  /** What is done with one connection's frames. */
  interface Line {
    void receive(Message message);

    void closed();
  }

  Line open(Message.Hello hello, Peer peer);
}
