package org.mrip.result;

/** What became of a measure. */
public enum MeasureStatus {
  /** Its interval can be believed and meets the target. */
  CONVERGED,
  /** Its interval can be believed, but is too wide. */
  IMPRECISE,
  /** It has no interval to believe yet. */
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
