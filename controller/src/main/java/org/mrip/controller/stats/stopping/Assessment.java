package org.mrip.controller.stats.stopping;

import org.mrip.controller.stats.interval.Interval;

/** What a {@link StoppingRule} makes of a measure's data. */
public sealed interface Assessment {
  /** Nothing with any weight has come. */
  record Empty() implements Assessment {}

  /** The values have not varied, beyond rounding, since {@code discarded} observations. */
  record Constant(double value, long discarded) implements Assessment {}

  /**
   * There is no interval to believe yet. The mean leaves out only a warm-up that the user fixed.
   */
  record Rejected(double mean, long discarded, GuardFailure failure) implements Assessment {}

  /**
   * There is an interval to believe.
   *
   * @param cut the warm-up of each engine
   * @param confirmed whether the run is long enough, against that warm-up and the method's own
   *     plan, to stop by itself
   */
  record Valid(Interval interval, long cut, boolean confirmed) implements Assessment {}
}
