package org.mrip.controller.run;

import java.util.List;
import org.mrip.proto.Message;
import org.mrip.result.EngineStatus;
import org.mrip.result.RunStatus;

/** Something that a run must not forget. Played back in order, its events rebuild the run. */
public sealed interface Event {
  /** The run starts, or goes on, with these options. */
  record Opened(Options options) implements Event {}

  /** An engine has been given the next number, and with it a stretch of random numbers. */
  record Enrolled() implements Event {}

  record Joined(int engine, String host) implements Event {}

  /**
   * A checkpoint has entered the estimate. It counts, and is acknowledged, once a review follows.
   */
  record Absorbed(int engine, Message.Checkpoint checkpoint) implements Event {}

  /** The rule has been applied to all that was absorbed. */
  record Reviewed(double seconds) implements Event {}

  record Ended(int engine, EngineStatus status) implements Event {}

  /** The run has ended. {@code error} is empty unless it failed. */
  record Closed(
      RunStatus status, double seconds, List<String> notes, String error, boolean usageError)
      implements Event {}
}
