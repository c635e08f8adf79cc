package org.mrip.controller.eventloop;

import java.util.function.Supplier;
import org.mrip.controller.core.RunProgress;

/** Observes a run in progress. It is called on the run's thread, so it must not block. */
public interface RunListener {
  RunListener NONE = new RunListener() {};

  /** Called several times a second. The supplier may be used only during the call. */
  default void progress(Supplier<RunProgress> progress) {}

  /** Takes a warning that the user should see now, before the run ends. */
  default void warn(String text) {}

  /** Asked several times a second. If true, the run ends as interrupted. */
  default boolean isCancelled() {
    return false;
  }
}
