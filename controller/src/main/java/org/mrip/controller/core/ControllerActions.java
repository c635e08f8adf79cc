package org.mrip.controller.core;

import org.mrip.proto.Message;

/** What a {@link Controller} asks of its surroundings. It calls these on its own thread. */
public interface ControllerActions {
  /** Start an engine with this number. */
  void launch(int engine);

  /** Tell an engine that its checkpoints up to this one are in the estimate. */
  void acknowledge(int engine, Message.Ack ack);

  /** Keep an event, before anything that is asked after it. */
  default void record(RunEvent event) {}

  /** Tell the user something now, rather than with the result. */
  void warn(String text);
}
