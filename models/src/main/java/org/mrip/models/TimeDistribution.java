package org.mrip.models;

import java.util.random.RandomGenerator;

/** The distribution of a service time or an interarrival time, scaled to mean 1. */
enum TimeDistribution {
  FIXED,
  EXPONENTIAL,
  /** The sum of two exponential phases. */
  ERLANG,
  /** One of two exponentials that each carry half of the mean, with variance 4. */
  HYPEREXPONENTIAL;

  /** The probability p of the faster phase: the squared CV is 1/(2p(1 − p)) − 1. */
  private static final double P_FAST = (1 + Math.sqrt(3.0 / 5)) / 2;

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
        : x * (random.nextDouble() < P_FAST ? 0.5 / P_FAST : 0.5 / (1 - P_FAST));
  }

  /** Returns the exact values for the wait in an M/G/1 queue with this service time. */
  Truth poissonWait(double load) {
    double c = load / (1 - load);
    // Takács's recursion for the moments of the wait.
    double w1 = c * moment(2) / 2;
    double w2 = c * (moment(2) * w1 + moment(3) / 3);
    double w3 = c * (1.5 * moment(2) * w2 + moment(3) * w1 + moment(4) / 4);
    return new Truth(w1, (1 + load) / (1 - load) * (w2 - w1 * w1) + c * (w3 - w1 * w2));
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
              * (P_FAST * Math.pow(0.5 / P_FAST, k)
                  + (1 - P_FAST) * Math.pow(0.5 / (1 - P_FAST), k));
    };
  }
}
