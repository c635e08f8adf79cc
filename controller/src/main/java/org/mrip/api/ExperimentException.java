package org.mrip.api;

import org.jspecify.annotations.Nullable;

/** An experiment failed: its model threw, or gave something unusable. */
public final class ExperimentException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  ExperimentException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
