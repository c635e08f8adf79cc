package org.mrip.controller.analysis;

import java.util.List;

/**
 * What is estimated from a measure's blocks: its mean, a quantile, or a difference. One instance
 * follows one run.
 */
public interface Quantity {
  /** Assesses all data so far. The series are the engines', and each holds a block. */
  Assessment assess(Judge judge, List<Series> series, Target asked);

  /** Returns the target as it stands after the last assessment. */
  default Target target(Target asked) {
    return asked;
  }

  /** Whether no more data could narrow the interval to the target. */
  default boolean isAtLimit() {
    return false;
  }

  /** Applies the stopping rule to the mean of some series. */
  interface Judge {
    Assessment assess(List<Series> series, Target target);
  }

  Quantity MEAN = (judge, series, asked) -> judge.assess(series, asked);
}
