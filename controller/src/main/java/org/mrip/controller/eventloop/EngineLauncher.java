package org.mrip.controller.eventloop;

import java.util.Set;

/** Starts engines, and makes sure that none outlives the run. */
public interface EngineLauncher extends AutoCloseable {
  /** Starts an engine and returns at once. Its exit is reported to the {@link EngineContext}. */
  void launch(int engine);

  /** Returns the parameters that the launch itself uses, which the model need not read. */
  default Set<String> consumedParameters() {
    return Set.of();
  }

  /** Returns a suffix for error messages that names the engine's log, or an empty string. */
  default String logHint(int engine) {
    return "";
  }

  /** Waits a short while for the engines, which have been told to stop, and then ends them. */
  @Override
  void close();
}
