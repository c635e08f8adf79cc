package org.mrip.controller.stats.interval;

import java.util.LinkedHashMap;
import java.util.Map;
import org.mrip.controller.stats.data.CriticalValues;
import org.mrip.controller.stats.data.Sample;

/**
 * A confidence interval and its point estimate.
 *
 * @param used how many observations it rests on
 * @param details what the method wants to say of its fit, by name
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

  /**
   * Returns the count at which the half-width would be as wanted, if it falls as 1/√n; or 0 if it
   * is now.
   */
  double sizeFor(double wanted) {
    return halfWidth() <= wanted ? 0 : Math.ceil((double) used * Math.pow(halfWidth() / wanted, 2));
  }

  /** Makes each side at least so long, and then multiplies it. */
  public Interval widened(double least, double factor) {
    return new Interval(
        estimate,
        estimate - factor * Math.max(least, estimate - lower),
        estimate + factor * Math.max(least, upper - estimate),
        used,
        details);
  }

  public Interval with(String detail, Object value) {
    Map<String, String> more = new LinkedHashMap<>(details);
    more.put(detail, value.toString());
    return new Interval(estimate, lower, upper, used, more);
  }
}
