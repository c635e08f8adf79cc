package org.mrip.controller.stats.data;

import java.util.Arrays;

/**
 * The constants of the default rule that were fitted by simulation. Runs use {@link #FITTED}, and
 * the fitting tries others. docs/methods.md has the equations in which they stand.
 */
public final class RuleConstants {
  public enum Name {
    /** Time scales above the run's length over this are less probable, in inverse proportion. */
    PRIOR_KNEE(300),
    /** The multiple of the model's uncertainty that goes into the degrees of freedom. */
    UNCERTAINTY_WEIGHT(3),
    /** The share of the noise's variance that is added for slow variation that it may hide. */
    NOISE_ALLOWANCE(0.3),
    /** The standard errors at which a drift counts as found. */
    DRIFT_THRESHOLD(3.3),
    /**
     * The cut after a drift, as a multiple of its length and of the logarithm of its significance.
     */
    DRIFT_MARGIN(1.3),
    /** The correlation times that are always cut, for each unit of 1 + ln(engines). */
    CUT_CORRELATION_TIMES(2),
    /** The share of each engine's run that is always cut, for each unit of ln(engines). */
    CUT_SHARE(0.03),
    /** The least length of all engines together, in correlation times. */
    MIN_CORRELATION_TIMES(30),
    /** The least length of each engine, in correlation times. */
    MIN_ENGINE_CORRELATION_TIMES(10),
    /** One engine must run about this many times its warm-up. */
    MIN_WARMUPS(8),
    /** Each engine must make the observations that the target needs over this, or a long run. */
    MAX_SPEEDUP(8),
    /** The observations of one engine that count as a long run, for values that are all noise. */
    LONG_RUN(30_000),
    /** The skewness of batch means from which data counts as fully skewed. */
    FULL_SKEWNESS(1.3),
    /** The least effective number of independent observations of fully skewed data. */
    MIN_EFFECTIVE_IF_SKEWED(220),
    /** The least number of rare events, or one over the greatest squared skewness of the mean. */
    MIN_RARE_EVENTS(6),
    /** The widening at 95% of an interval on skewed data that only just passes the guard. */
    SKEW_WIDENING(0.3);

    private final double fitted;

    Name(double fitted) {
      this.fitted = fitted;
    }
  }

  public static final RuleConstants FITTED =
      new RuleConstants(Arrays.stream(Name.values()).mapToDouble(name -> name.fitted).toArray());

  private final double[] values;

  private RuleConstants(double[] values) {
    this.values = values;
  }

  public double get(Name name) {
    return values[name.ordinal()];
  }

  public RuleConstants with(Name name, double value) {
    double[] changed = values.clone();
    changed[name.ordinal()] = value;
    return new RuleConstants(changed);
  }
}
