package org.mrip.result;

/** What a comparison concludes from the interval of a difference. */
public enum Verdict {
  /** The interval is above zero, and reaches beyond the margin. */
  HIGHER,
  /** The interval is below zero, and reaches beyond the margin. */
  LOWER,
  /** The whole interval is within the margin. */
  WITHIN_MARGIN,
  /** The run ended before any of the others held. */
  UNDECIDED
}
