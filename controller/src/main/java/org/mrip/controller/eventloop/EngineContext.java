package org.mrip.controller.eventloop;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.core.EngineExit;
import org.mrip.proto.Link;
import org.mrip.proto.Message;

/** What a {@link EngineLauncher} needs from the run that it serves. Thread-safe. */
public interface EngineContext extends ConnectionHandler {
  /** Connects an engine that lives in this JVM. Those in other JVMs come through the gate. */
  Link link(int engine);

  RunLog runLog();

  boolean hasJoined(int engine);

  /** Returns what an engine will be told. */
  Message.Welcome welcome(int engine);

  /** Returns which of the run's seeds for a program's own generator an engine gets. */
  long seedIndex(int engine);

  void ended(int engine, EngineExit ending);

  /** Fails the run, for a fault of the model or of its input. */
  void fail(String reason, boolean usage, @Nullable Throwable cause);

  /** Says that engines cannot be started on this machine. */
  void cannotStart(String reason);

  /** Adds a warning to the result. */
  void note(String text);

  /** Hands over the end of a program's output, where the fleet has no folder for it. */
  void log(int engine, String text);
}
