package org.mrip.controller.eventloop;

import java.util.Set;

/** Starts engines, and sees that none outlives the run. */
public interface EngineLauncher extends AutoCloseable {
  /**
   * Starts one engine without waiting for it, and reports its end to the fleet's {@link
   * EngineContext}.
   */
  void launch(int engine);

  /** Returns the parameters that the launch itself uses, which the model need not read. */
  default Set<String> consumedParameters() {
    return Set.of();
  }

  /** Returns where to read more about an engine, as words that can end a message, or nothing. */
  default String whereToLook(int engine) {
    return "";
  }

  /** Waits a short while for the engines, which have been told to stop, and then ends them. */
  @Override
  void close();
}
