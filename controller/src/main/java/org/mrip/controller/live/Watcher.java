package org.mrip.controller.live;

import java.util.function.Supplier;
import org.mrip.controller.run.Progress;

/** Follows a run as it goes. It is called on the run's thread, so it must not block. */
public interface Watcher {
  Watcher NONE = new Watcher() {};

  /** Called several times a second. The supplier is good only during the call. */
  default void progress(Supplier<Progress> progress) {}

  default void advise(String text) {}

  /** Returns what {@code mrip status} prints. */
  default String describe(Progress progress, boolean json) {
    return "";
  }
}
