package org.mrip.models;

import java.util.random.RandomGenerator;

/** Values exp(σZ), with Z standard normal. */
final class Lognormal extends Independent {
  Lognormal() {
    super(Parameter.above(0, "sigma", 1, "the standard deviation of the logarithm"), "noise");
  }

  @Override
  double draw(RandomGenerator random, double sigma) {
    // Math.exp may differ in its last bit between compiled and interpreted code.
    return StrictMath.exp(sigma * random.nextGaussian());
  }

  @Override
  Truth truth(double sigma) {
    double square = Math.exp(sigma * sigma);
    return new Truth(Math.sqrt(square), square * (square - 1));
  }
}
