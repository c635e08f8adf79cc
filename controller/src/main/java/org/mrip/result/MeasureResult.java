package org.mrip.result;

import java.util.Map;

/**
 * The answer for one measure. A figure that does not exist is NaN.
 *
 * @param name the name of the row, which for a mean is the measure's name
 * @param status what became of it
 * @param estimate the estimate; the plain mean if there is no interval
 * @param lower the interval's lower end
 * @param upper the interval's upper end
 * @param confidence this interval's own level, which a joint level raises
 * @param method the estimator's name
 * @param observations the count at the last check, warm-up included
 * @param discarded those of them that the estimate leaves out
 * @param remaining about how many more observations the target takes
 * @param details what the method says of its fit
 * @param estimand what is estimated: a mean, a quantile or a difference
 * @param missing how many replications gave no value of the measure, so that the estimate is over
 *     the rest
 */
public record MeasureResult(
    String name,
    MeasureStatus status,
    double estimate,
    double lower,
    double upper,
    double confidence,
    String method,
    long observations,
    long discarded,
    double remaining,
    Map<String, String> details,
    Estimand estimand,
    long missing) {
  /** Makes the answer for the mean of a measure. */
  public MeasureResult(
      String name,
      MeasureStatus status,
      double estimate,
      double lower,
      double upper,
      double confidence,
      String method,
      long observations,
      long discarded,
      double remaining,
      Map<String, String> details) {
    this(
        name,
        status,
        estimate,
        lower,
        upper,
        confidence,
        method,
        observations,
        discarded,
        remaining,
        details,
        new Estimand.Mean(name),
        0);
  }

  /** {@return the interval's longer side} */
  public double halfWidth() {
    return Math.max(estimate - lower, upper - estimate);
  }

  /** {@return whether there is a valid interval} */
  public boolean hasInterval() {
    return !Double.isNaN(lower);
  }

  /**
   * {@return whether there is an interval, and it holds the value}
   *
   * @param value a true value, for example
   */
  public boolean contains(double value) {
    return lower <= value && value <= upper;
  }
}
