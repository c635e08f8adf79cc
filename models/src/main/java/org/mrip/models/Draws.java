package org.mrip.models;

import java.util.Random;

/** The random choices that define one test process. */
final class Draws {
  /** Java specifies the sequence of Random, so a number gives the same choices on every JVM. */
  private final Random random;

  Draws(long number) {
    // Neighbouring seeds of Random give nearly the same first value, so the number is mixed first.
    random = new Random((number * 0x9e3779b97f4a7c15L) >>> 16);
  }

  double uniform(double low, double high) {
    return low + (high - low) * random.nextDouble();
  }

  double logUniform(double low, double high) {
    return StrictMath.exp(uniform(StrictMath.log(low), StrictMath.log(high)));
  }

  double normal() {
    return random.nextGaussian();
  }

  /** Returns a whole number from 0 to one less than the bound. */
  int index(int bound) {
    return random.nextInt(bound);
  }

  <E extends Enum<E>> E oneOf(Class<E> type) {
    return type.getEnumConstants()[index(type.getEnumConstants().length)];
  }

  /**
   * Returns how far above or below its mean a process starts: 0.3 to 20 standard deviations, or for
   * a queue that many times the mean.
   */
  double startOffset() {
    return (random.nextBoolean() ? 1 : -1) * logUniform(0.3, 20);
  }

  /**
   * Returns the variance constant of the independent noise divided by that of the correlated part.
   */
  double noiseRatio() {
    return logUniform(0.02, 5);
  }
}
