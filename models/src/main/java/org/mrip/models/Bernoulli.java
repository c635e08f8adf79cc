package org.mrip.models;

import java.util.random.RandomGenerator;

/** Values that are 1 with probability p, and otherwise 0. */
final class Bernoulli extends Independent {
  Bernoulli() {
    super(Parameter.probability("p", 0.001, "the probability of a 1"), "trials");
  }

  @Override
  double draw(RandomGenerator random, double p) {
    return random.nextDouble() < p ? 1 : 0;
  }

  @Override
  Truth truth(double p) {
    return new Truth(p, p * (1 - p));
  }
}
