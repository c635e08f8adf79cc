package org.mrip.controller.eventloop;

import java.io.IOException;
import org.mrip.controller.core.RunEvent;

/**
 * Makes checks of a run that need more than the state machine knows. It is called on the run's
 * thread.
 */
public interface RunWatcher {
  RunWatcher NONE = new RunWatcher() {};

  /** Takes each event as it is recorded. */
  default void recorded(RunEvent event) {}

  /** Called several times a second. It may write to the journal. */
  default void tick() throws IOException {}

  /** Called when the engines have stopped, and before the result is recorded. */
  default void finish() {}
}
