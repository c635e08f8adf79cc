package org.mrip.proto;

/** An engine's way to its controller, over a network or within one JVM. */
public interface Link extends AutoCloseable {
  Message.Welcome welcome();

  /**
   * Registers what to run, on any thread, once the engine should stop. Runs it now if that is so.
   */
  void onStop(Runnable action);

  /** Sends a checkpoint, and waits if the engine is too far ahead of the controller. */
  void send(Message.Checkpoint checkpoint);

  /**
   * In a terminating run: sends a checkpoint, and waits for the replications to do next. None means
   * stop.
   */
  default Span request(Message.Checkpoint checkpoint) {
    throw new UnsupportedOperationException("this link is for steady-state runs");
  }

  void fail(Message.Failure failure);

  @Override
  void close();
}
