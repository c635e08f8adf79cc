package org.mrip.controller.eventloop;

import java.util.function.Supplier;
import org.mrip.controller.core.RunProgress;

/** Follows a run as it goes. It is called on the run's thread, so it must not block. */
public interface RunListener {
  RunListener NONE = new RunListener() {};

  /** Called several times a second. The supplier is good only during the call. */
  default void progress(Supplier<RunProgress> progress) {}

  default void advise(String text) {}

  /** Returns what {@code mrip status} prints. */
  default String describe(RunProgress progress, boolean json) {
    return "";
  }
}
