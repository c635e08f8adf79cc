package org.mrip.controller.stats.stopping;

import org.mrip.controller.stats.interval.Interval;

/**
 * How narrow an interval must be. Meeting either bound is enough, and an unset bound is 0.
 *
 * @param relative the half-width over the estimate's magnitude
 * @param absolute the half-width in the measure's units
 */
public record Target(double relative, double absolute) {
  /** Returns the widest half-width that meets the target at this estimate. */
  public double halfWidth(double estimate) {
    return Math.max(absolute, relative * Math.abs(estimate));
  }

  public boolean isMetBy(Interval interval) {
    return interval.halfWidth() <= halfWidth(interval.estimate());
  }
}
