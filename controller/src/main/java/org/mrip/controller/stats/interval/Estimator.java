package org.mrip.controller.stats.interval;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.Sample;

/**
 * Computes a confidence interval from a sample. One instance serves one measure in one run. It is
 * called with a growing sample, and may keep state between calls.
 */
public interface Estimator {
  /** Returns the interval, or null if the method needs more data. */
  @Nullable Interval estimate(Sample sample, double confidence);

  /**
   * Returns the sample size at which the method next decides whether to stop, or 0 for any size.
   *
   * @param interval the interval that it has just returned, if any
   * @param targetHalfWidth the half-width that would meet the target
   */
  default double nextSize(Sample sample, @Nullable Interval interval, double targetHalfWidth) {
    return 0;
  }

  /** Says what the method is waiting for when it gives no interval. */
  default String reasonForNoInterval() {
    return "the method needs more observations";
  }

  /** Whether the method, as published, deals with the warm-up itself. */
  default boolean handlesWarmup() {
    return false;
  }
}
