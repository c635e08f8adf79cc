package org.mrip.controller.stats.estimand;

import java.util.List;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.stats.stopping.Assessment;
import org.mrip.controller.stats.stopping.Target;

/**
 * What is estimated from a measure's blocks: its mean, a quantile, or a difference. One instance
 * follows one run.
 */
public interface EstimandAnalysis {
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

  EstimandAnalysis MEAN = (judge, series, asked) -> judge.assess(series, asked);
}
