package org.mrip.controller.stats.data;

import java.util.EnumMap;

/**
 * The constants of the default rule that were fitted by simulation. Runs use {@link #FITTED}, and
 * the fitting tries others. docs/methods.md has the equations in which they stand.
 */
public final class RuleConstants {
  public enum Name {
    /** A time scale τ above n divided by this has a prior weight proportional to 1/τ. */
    PRIOR_KNEE(300),
    /** The multiple of the model's uncertainty that goes into the degrees of freedom. */
    UNCERTAINTY_WEIGHT(3),
    /**
     * The share of s²/n that is added to the variance of the mean, for slow variation that noise
     * may hide.
     */
    NOISE_ALLOWANCE(0.35),
    /** The standard errors at which a drift counts as found. */
    DRIFT_THRESHOLD(3.3),
    /** A drift of m points and significance D is cut at this × m ln D points. */
    DRIFT_MARGIN(1.3),
    /** The correlation times that are always cut, for each unit of 1 + ln(engines). */
    CUT_CORRELATION_TIMES(2),
    /** The share of each engine's run that is always cut, for each unit of ln(engines). */
    CUT_SHARE(0.03),
    /** The least length of all engines together, in correlation times. */
    MIN_CORRELATION_TIMES(30),
    /** The least length of each engine, in correlation times. */
    MIN_ENGINE_CORRELATION_TIMES(10),
    /** After the cut, each engine must run 1 + this/√engines times its warm-up. */
    MIN_WARMUPS(8),
    /**
     * Each engine must make 1/this of the observations that the target needs, unless its run is
     * long.
     */
    MAX_SPEEDUP(8),
    /** The observations of one engine that count as a long run, for values that are all noise. */
    LONG_RUN(30_000),
    /** The skewness of batch means from which data counts as fully skewed. */
    FULL_SKEWNESS(1.3),
    /** The least effective number of independent observations of fully skewed data. */
    MIN_EFFECTIVE_IF_SKEWED(220),
    /**
     * The squared skewness of the mean may be at most 1/this, which takes about this many rare
     * events.
     */
    MIN_RARE_EVENTS(6),
    /**
     * The fraction by which a 95% interval is widened at the greatest skewness risk that is
     * accepted.
     */
    SKEW_WIDENING(0.5);

    private final double fitted;

    Name(double fitted) {
      this.fitted = fitted;
    }
  }

  public static final RuleConstants FITTED = new RuleConstants(new EnumMap<>(Name.class));

  private final EnumMap<Name, Double> changed;

  private RuleConstants(EnumMap<Name, Double> changed) {
    this.changed = changed;
  }

  public double get(Name name) {
    Double value = changed.get(name);
    return value == null ? name.fitted : value;
  }

  public RuleConstants with(Name name, double value) {
    EnumMap<Name, Double> more = new EnumMap<>(changed);
    more.put(name, value);
    return new RuleConstants(more);
  }
}
