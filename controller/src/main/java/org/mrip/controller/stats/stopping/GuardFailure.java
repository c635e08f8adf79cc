package org.mrip.controller.stats.stopping;

/**
 * Why an interval is not valid yet.
 *
 * @param progress roughly the sample size over the size that would pass, which is below 1
 */
public record GuardFailure(Cause cause, double progress, String reason) {
  public enum Cause {
    /** There is too little data for the guard or for the estimator. */
    TOO_FEW,
    /** The engines are within a warm-up that the user fixed, which is sure to end. */
    FIXED_WARMUP,
    /** The initial transient has not ended. */
    WARMUP,
    /** The whole run is short relative to the correlation time. */
    CORRELATION,
    /** Each engine's run is short relative to the correlation time, so more engines cannot help. */
    SHORT_ENGINES,
    /** A few rare or extreme parts of the run dominate the estimate. */
    TAIL
  }

  /** Whether a process with no steady state would cause this failure for ever. */
  public boolean suggestsDrift() {
    return cause == Cause.WARMUP || cause == Cause.CORRELATION || cause == Cause.SHORT_ENGINES;
  }
}
