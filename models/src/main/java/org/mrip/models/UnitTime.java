package org.mrip.models;

import java.util.random.RandomGenerator;

/** The distribution of a service time or an arrival gap, scaled to mean 1. */
enum UnitTime {
  FIXED,
  EXPONENTIAL,
  /** The sum of two exponential phases. */
  ERLANG,
  /** One of two exponentials that each carry half of the mean, with variance 4. */
  HYPEREXPONENTIAL;

  /** The probability p of the quick branch: the squared CV is 1/(2p(1 − p)) − 1. */
  private static final double QUICK = (1 + Math.sqrt(3.0 / 5)) / 2;

  double draw(RandomGenerator random) {
    // A switch would look up a table at each draw, which is a tenth of a queue's work.
    if (this == FIXED) {
      return 1;
    }
    double x = random.nextExponential();
    if (this == EXPONENTIAL) {
      return x;
    }
    return this == ERLANG
        ? (x + random.nextExponential()) / 2
        : x * (random.nextDouble() < QUICK ? 0.5 / QUICK : 0.5 / (1 - QUICK));
  }

  /** Returns E[X^k]. */
  double moment(int k) {
    double factorial = 1;
    for (int i = 2; i <= k; i++) {
      factorial *= i;
    }
    return switch (this) {
      case FIXED -> 1;
      case EXPONENTIAL -> factorial;
      case ERLANG -> factorial * (k + 1) / Math.pow(2, k);
      case HYPEREXPONENTIAL ->
          factorial
              * (QUICK * Math.pow(0.5 / QUICK, k) + (1 - QUICK) * Math.pow(0.5 / (1 - QUICK), k));
    };
  }
}
