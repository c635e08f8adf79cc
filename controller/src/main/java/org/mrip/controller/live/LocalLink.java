package org.mrip.controller.live;

import org.mrip.proto.Link;
import org.mrip.proto.Message;
import org.mrip.proto.SendWindow;

/** An engine's link to a controller in the same JVM. */
final class LocalLink implements Link {
  private final Supervisor supervisor;
  private final Message.Welcome welcome;
  private final SendWindow window = new SendWindow();

  private final Peer peer =
      new Peer() {
        @Override
        public void send(Message message) {
          if (message instanceof Message.Ack ack) {
            window.acknowledge(ack.sequence());
          } else if (!(message instanceof Message.Welcome)) {
            window.stop();
          }
        }

        @Override
        public void close() {
          window.stop();
        }
      };

  LocalLink(Supervisor supervisor, Message.Welcome welcome) {
    this.supervisor = supervisor;
    this.welcome = welcome;
    supervisor.attach(welcome.engine(), "", peer);
  }

  @Override
  public Message.Welcome welcome() {
    return welcome;
  }

  @Override
  public void onStop(Runnable action) {
    window.onStop(action);
  }

  @Override
  public void send(Message.Checkpoint checkpoint) {
    window.add(checkpoint);
    supervisor.receive(welcome.engine(), peer, checkpoint);
    if (!checkpoint.last()) {
      window.awaitRoom();
    }
  }

  @Override
  public void fail(Message.Failure failure) {
    supervisor.receive(welcome.engine(), peer, failure);
  }

  @Override
  public void close() {
    supervisor.detach(welcome.engine(), peer);
  }
}
