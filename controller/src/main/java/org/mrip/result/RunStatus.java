package org.mrip.result;

/** How a run ended. */
public enum RunStatus {
  /** Every target was met. */
  CONVERGED,
  /** It ended with a target unmet. */
  UNMET,
  /** It was stopped from outside. */
  INTERRUPTED,
  /** Something went wrong, and no interval is given. */
  FAILED
}
