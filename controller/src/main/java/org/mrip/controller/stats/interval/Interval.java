package org.mrip.controller.stats.interval;

import java.util.LinkedHashMap;
import java.util.Map;
import org.mrip.controller.stats.data.CriticalValues;
import org.mrip.controller.stats.data.Sample;

/**
 * A confidence interval and its point estimate.
 *
 * @param used how many observations it was computed from
 * @param details named facts about the method's fit, for the report
 */
public record Interval(
    double estimate, double lower, double upper, long used, Map<String, String> details) {

  public static Interval around(double estimate, double halfWidth, long used) {
    return new Interval(estimate, estimate - halfWidth, estimate + halfWidth, used, Map.of());
  }

  /** Makes Student's interval on a sample's mean, from the variance of that mean. */
  static Interval student(
      Sample sample, double variance, double degreesOfFreedom, double confidence) {
    return around(
        sample.mean(),
        CriticalValues.student(confidence, degreesOfFreedom) * Math.sqrt(variance),
        sample.count());
  }

  /** Returns the longer side. */
  public double halfWidth() {
    return Math.max(estimate - lower, upper - estimate);
  }

  /** Returns n (H/H*)², the sample size that meets the target H*, or 0 if H already meets it. */
  public double requiredSize(double targetHalfWidth) {
    return halfWidth() <= targetHalfWidth
        ? 0
        : Math.ceil((double) used * Math.pow(halfWidth() / targetHalfWidth, 2));
  }

  /** Extends each side to a minimum length, and then multiplies it by a factor. */
  public Interval widened(double minSide, double factor) {
    return new Interval(
        estimate,
        estimate - factor * Math.max(minSide, estimate - lower),
        estimate + factor * Math.max(minSide, upper - estimate),
        used,
        details);
  }

  public Interval with(String detail, Object value) {
    Map<String, String> more = new LinkedHashMap<>(details);
    more.put(detail, value.toString());
    return new Interval(estimate, lower, upper, used, more);
  }
}
