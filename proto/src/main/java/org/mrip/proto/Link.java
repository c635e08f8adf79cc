package org.mrip.proto;

/** An engine's connection to its controller, over a network or within one JVM. */
public interface Link extends AutoCloseable {
  Message.Welcome welcome();

  /** Runs the action, on any thread, when the engine is stopped, or now if it already is. */
  void onStop(Runnable action);

  /** Sends a checkpoint, and waits if the engine is too far ahead of the controller. */
  void send(Message.Checkpoint checkpoint);

  /** Sends a checkpoint and waits for the next replications. An empty span means stop. */
  default Span request(Message.Checkpoint checkpoint) {
    throw new UnsupportedOperationException("this link is for steady-state runs");
  }

  void fail(Message.Failure failure);

  @Override
  void close();
}
