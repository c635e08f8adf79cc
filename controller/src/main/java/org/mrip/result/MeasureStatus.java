package org.mrip.result;

/** What became of a measure. */
public enum MeasureStatus {
  /** Its interval is valid and meets the target. */
  CONVERGED,
  /** Its interval is valid, but too wide. */
  IMPRECISE,
  /** There is too little data for a valid interval. */
  TOO_SHORT,
  /** It never varied. */
  CONSTANT,
  /** Its mean is so near zero that a relative target makes no sense. */
  NEAR_ZERO,
  /** It showed no sign of settling. */
  NO_STEADY_STATE,
  /** It was never observed. */
  NO_DATA
}
