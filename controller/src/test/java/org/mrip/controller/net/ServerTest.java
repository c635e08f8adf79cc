package org.mrip.controller.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.mrip.controller.config.Specs;
import org.mrip.controller.eventloop.EngineLauncher;
import org.mrip.controller.eventloop.EventStore;
import org.mrip.controller.eventloop.RemoteEngines;
import org.mrip.controller.eventloop.RunListener;
import org.mrip.controller.eventloop.RunLog;
import org.mrip.controller.eventloop.RunLoop;
import org.mrip.controller.eventloop.RunOutcome;
import org.mrip.engine.Engine;
import org.mrip.engine.Internals;
import org.mrip.models.Catalogue;
import org.mrip.proto.Codec;
import org.mrip.proto.Environment;
import org.mrip.proto.Limits;
import org.mrip.proto.Message;
import org.mrip.result.RunStatus;

/** Bad connections, on real sockets, cost only themselves. */
class ServerTest {
  @Test
  void aRunSurvivesBadConnections() throws Exception {
    RunLoop loop =
        new RunLoop(Specs.of("engines=1 seed=1"), RunListener.NONE, RunLog.NONE, EventStore.NONE);
    try (Server server = new Server(loop.queue(), RunLog.NONE)) {
      CompletableFuture<RunOutcome> outcome =
          CompletableFuture.supplyAsync(
              () ->
                  loop.run(
                      new EngineLauncher() {
                        @Override
                        public void launch(int engine) {}

                        @Override
                        public void close() {}
                      },
                      RemoteEngines.NONE));
      Map<String, String> environment = new HashMap<>(server.environment());
      String token = environment.get(Environment.TOKEN);
      int port = Integer.parseInt(environment.get(Environment.CONTROLLER).split(":", -1)[1]);

      assertThat(answer(port, frame(new Message.Hello(Limits.VERSION, "guess", 0, "", 1))))
          .contains("the token is wrong");
      assertThat(answer(port, frame(new Message.Hello(99, token, 0, "", 1))))
          .contains("client version 99");
      assertThat(answer(port, frame(new Message.Hello(Limits.VERSION, token, 5, "", 1))))
          .contains("expects no engine 5");
      assertThat(answer(port, frame(new Message.Ack(1)))).contains("must be a Hello");
      assertThat(answer(port, "GET / HTTP/1.1\r\n\r\n".getBytes(UTF_8))).isEmpty();
      assertThat(answer(port, new byte[] {0, 0, 0, 2, -1, -1})).isEmpty();

      environment.put(Environment.ENGINE, "0");
      try (Engine engine = Internals.open(Internals.connect(environment))) {
        Catalogue.find("lognormal").orElseThrow().run(engine);
      }
      assertThat(outcome.get().result().status()).isEqualTo(RunStatus.CONVERGED);
    }
  }

  private static byte[] frame(Message message) {
    byte[] body = Codec.encode(message);
    return ByteBuffer.allocate(4 + body.length).putInt(body.length).put(body).array();
  }

  /** Sends bytes, and returns all that comes back before the server closes the connection. */
  private static String answer(int port, byte[] bytes) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.getOutputStream().write(bytes);
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
