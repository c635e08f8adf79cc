package org.mrip.controller.stats.estimand;

import java.util.List;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.stats.stopping.Assessment;
import org.mrip.controller.stats.stopping.Target;

/** Estimates a mean, a quantile or a difference from a measure's blocks, during one run. */
public interface EstimandAnalysis {
  /** Assesses all data so far. The series are the engines', and each holds a block. */
  Assessment assess(MeanAssessor assessor, List<Series> series, Target requested);

  /** Returns the target as it stands after the last assessment. */
  default Target target(Target requested) {
    return requested;
  }

  /** Whether the histogram's resolution keeps the interval wider than the target. */
  default boolean isAtResolutionLimit() {
    return false;
  }

  /** Applies the stopping rule to the mean of some series. */
  interface MeanAssessor {
    Assessment assess(List<Series> series, Target target);
  }

  EstimandAnalysis MEAN = (assessor, series, requested) -> assessor.assess(series, requested);
}
