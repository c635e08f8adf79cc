package org.mrip.controller.live;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.run.Ending;
import org.mrip.proto.Link;

/** What a {@link Fleet} needs from the run that it serves. Thread-safe. */
public interface Site {
  /** Connects an engine that lives in this JVM. */
  Link link(int engine);

  /** Whether an engine has connected, from this JVM or another. */
  boolean hasJoined(int engine);

  void ended(int engine, Ending ending);

  /** Fails the run. */
  void fail(String reason, boolean usage, @Nullable Throwable cause);

  /** Adds a warning to the result. */
  void note(String text);
}
