package org.mrip.controller.stats.data;

import org.apache.commons.math3.distribution.FDistribution;

/**
 * A binomial proportion, with its exact 95% interval from the F distribution.
 *
 * <p>Source: Lee, Pawlikowski and McNickle, "Experimental coverage analysis of interval estimators
 * for sequential stochastic simulation", section 2. It is Clopper and Pearson's interval.
 */
public record Proportion(long successes, long trials) {
  private static final double UPPER_PROBABILITY = 0.975;

  public double estimate() {
    return (double) successes / (double) trials;
  }

  public double lower() {
    if (successes == 0) {
      return 0;
    }
    double s = (double) successes;
    double rest = (double) (trials - successes + 1);
    return s
        / (s
            + rest
                * new FDistribution(null, 2 * rest, 2 * s, 1e-10)
                    .inverseCumulativeProbability(UPPER_PROBABILITY));
  }

  public double upper() {
    return 1 - new Proportion(trials - successes, trials).lower();
  }

  /** Returns the interval's longer side. */
  public double halfWidth() {
    return Math.max(estimate() - lower(), upper() - estimate());
  }
}
