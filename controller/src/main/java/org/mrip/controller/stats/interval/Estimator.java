package org.mrip.controller.stats.interval;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.Sample;

/**
 * Makes an interval from a sample. One instance follows one measure through one run, on ever more
 * data, and may remember what it has decided.
 */
public interface Estimator {
  /** Returns the interval, or null if the method wants more data first. */
  @Nullable Interval estimate(Sample sample, double confidence);

  /**
   * Returns the sample size before which the method takes no further decision, for one that plans
   * its own steps; or 0.
   *
   * @param interval what it has just given, if anything
   * @param wanted the half-width that would meet the target
   */
  default double nextSize(Sample sample, @Nullable Interval interval, double wanted) {
    return 0;
  }

  /** Says what the method is waiting for when it gives no interval. */
  default String need() {
    return "the method needs more observations";
  }

  /** Whether the method, as published, deals with the warm-up itself. */
  default boolean handlesWarmup() {
    return false;
  }
}
