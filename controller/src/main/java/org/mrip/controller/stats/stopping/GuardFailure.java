package org.mrip.controller.stats.stopping;

/**
 * Why an interval cannot be believed yet.
 *
 * @param readiness about what share of the observations that it takes are there, below 1
 */
public record GuardFailure(Cause cause, double progress, String reason) {
  public enum Cause {
    /** There is too little data to judge, or to apply the method. */
    TOO_FEW,
    /** The engines are within a warm-up that the user fixed, which is sure to end. */
    GIVEN_WARMUP,
    /** The start still shows. */
    WARMUP,
    /** The whole run is short against the process's memory. */
    CORRELATION,
    /** Each engine's run is short against the process's memory, so more engines cannot help. */
    SHORT_ENGINES,
    /** A few stretches of the run carry the estimate. */
    TAIL
  }

  /** Whether a process with no steady state would cause this doubt for ever. */
  public boolean suggestsDrift() {
    return cause == Cause.WARMUP || cause == Cause.CORRELATION || cause == Cause.SHORT_ENGINES;
  }
}
