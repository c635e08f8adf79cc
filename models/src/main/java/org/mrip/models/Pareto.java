package org.mrip.models;

import java.util.random.RandomGenerator;

/** Values with P(X > x) = x^(−index) for x ≥ 1. */
final class Pareto extends Independent {
  Pareto() {
    super(Parameter.above(1, "index", 3, "moments of this order and above are infinite"), "values");
  }

  static double value(RandomGenerator random, double index) {
    return StrictMath.exp(random.nextExponential() / index);
  }

  static double mean(double index) {
    return index / (index - 1);
  }

  @Override
  double draw(RandomGenerator random, double index) {
    return value(random, index);
  }

  @Override
  Truth truth(double index) {
    return new Truth(
        mean(index), index > 2 ? mean(index) / ((index - 1) * (index - 2)) : Double.NaN);
  }
}
