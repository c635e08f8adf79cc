package org.mrip.engine;

/** An engine could not reach its controller, or was given something that it cannot use. */
public final class EngineException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  EngineException(String message) {
    super(message);
  }
}
