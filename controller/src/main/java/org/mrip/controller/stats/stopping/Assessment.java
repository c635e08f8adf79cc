package org.mrip.controller.stats.stopping;

import org.mrip.controller.stats.interval.Interval;

/** The outcome of one check of a measure's data by a {@link StoppingRule}. */
public sealed interface Assessment {
  /** Returns the same for values that are multiplied by a positive factor. */
  default Assessment times(double factor) {
    if (this instanceof Valid valid) {
      Interval i = valid.interval;
      return new Valid(
          new Interval(
              factor * i.estimate(), factor * i.lower(), factor * i.upper(), i.used(), i.details()),
          valid.cut,
          valid.mayStop);
    }
    if (this instanceof Rejected rejected) {
      return new Rejected(factor * rejected.mean, rejected.discarded, rejected.failure);
    }
    return this instanceof Constant constant
        ? new Constant(factor * constant.value, constant.discarded)
        : this;
  }

  /** There is no observation with a positive weight. */
  record Empty() implements Assessment {}

  /** The values after the first {@code discarded} are all equal, apart from rounding. */
  record Constant(double value, long discarded) implements Assessment {}

  /** There is no valid interval yet. The mean excludes the warm-up only if the user fixed it. */
  record Rejected(double mean, long discarded, GuardFailure failure) implements Assessment {}

  /**
   * There is a valid interval.
   *
   * @param cut how many observations of each engine were discarded as warm-up
   * @param mayStop whether the run may stop: each engine has run long enough, also relative to that
   *     warm-up, and the run has reached the size that the estimator asked for
   */
  record Valid(Interval interval, long cut, boolean mayStop) implements Assessment {}
}
