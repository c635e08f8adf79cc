package org.mrip.models;

import java.util.random.RandomGenerator;

/** Values with P(X > x) = exp(−x / mean) for x ≥ 0. */
final class Exponential extends Independent {
  Exponential() {
    super(Parameter.above(0, "mean", 1, "the mean of the values"), "values");
  }

  @Override
  double draw(RandomGenerator random, double mean) {
    return mean * random.nextExponential();
  }

  @Override
  Truth truth(double mean) {
    return new Truth(mean, mean * mean);
  }
}
