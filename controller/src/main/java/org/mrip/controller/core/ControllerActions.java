package org.mrip.controller.core;

import org.mrip.proto.Message;

/** The side effects of a {@link Controller}. It calls these methods on its own thread. */
public interface ControllerActions {
  /** Starts an engine with this number. */
  void launch(int engine);

  /** Tells an engine that its checkpoints up to this one are in the estimate. */
  void acknowledge(int engine, Message.Ack ack);

  /** Stores an event. It must be stored before any later action takes effect. */
  default void record(RunEvent event) {}

  /** Shows a warning now, without waiting for the result. */
  void warn(String text);
}
