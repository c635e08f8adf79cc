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

  void fail(Message.Failure failure);

  @Override
  void close();
}
