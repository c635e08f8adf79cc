package org.mrip.controller.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrip.controller.eventloop.ConnectionHandler;
import org.mrip.controller.eventloop.Peer;
import org.mrip.controller.eventloop.RunLog;
import org.mrip.proto.Message;

class ConnectorTest {
  /** A host's logs are the last that it sends. The longer list is more than the sockets hold. */
  @ParameterizedTest
  @ValueSource(ints = {1, 1000})
  void whatIsSentJustBeforeClosingArrives(int logs) throws Exception {
    String text = "x".repeat(1 << 15);
    for (int round = 0; round < 5; round++) {
      CompletableFuture<Integer> heard = new CompletableFuture<>();
      try (Server server = new Server((hello, peer) -> new Answering(peer, heard), RunLog.NONE)) {
        try (Connector connector = new Connector(server.join(), "host", RunLog.NONE)) {
          Peer run = connector.connect(peer -> new Answering(null, new CompletableFuture<>()));
          for (int engine = 0; engine < logs; engine++) {
            run.send(new Message.Report(engine, Message.Report.Kind.LOG, text));
          }
        }
        assertThat(heard.get(1, TimeUnit.MINUTES)).isEqualTo(logs);
      }
    }
  }

  /** Counts messages, and answers each if it has a peer, as a run that still acknowledges does. */
  private static final class Answering implements ConnectionHandler.Receiver {
    private final Peer peer;
    private final CompletableFuture<Integer> total;
    private int count;

    Answering(Peer peer, CompletableFuture<Integer> total) {
      this.peer = peer;
      this.total = total;
    }

    @Override
    public void receive(Message message) {
      count++;
      if (peer != null) {
        peer.send(new Message.Relay(0, new Message.Ack(count)));
      }
    }

    @Override
    public void closed() {
      total.complete(count);
    }
  }
}
