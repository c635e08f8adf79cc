package org.mrip.engine;

import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;

/**
 * A stream of xoshiro256++ as the JDK's generator type. Exponential and normal variates come from
 * Commons RNG, because the JDK is free to change its own from one release to the next.
 */
final class RandomStream implements RandomGenerator {
  private final XoShiRo256PlusPlus bits;
  private final ZigguratSampler.Exponential exponential;
  private final ZigguratSampler.NormalizedGaussian gaussian;

  private @Nullable XoShiRo256PlusPlus nextStart;
  private long nextReplication;

  RandomStream(long[] state) {
    bits = new XoShiRo256PlusPlus(state);
    exponential = ZigguratSampler.Exponential.of(bits);
    gaussian = ZigguratSampler.NormalizedGaussian.of(bits);
  }

  /** Moves to this stream's start in a replication. Consecutive ones need only one long jump. */
  void restart(long replication, Supplier<long[]> state) {
    if (nextStart == null || replication != nextReplication) {
      nextStart = new XoShiRo256PlusPlus(state.get());
    }
    bits.restoreState(nextStart.saveState());
    var unused = nextStart.longJump();
    nextReplication = replication + 1;
  }

  @Override
  public long nextLong() {
    return bits.next();
  }

  @Override
  public double nextExponential() {
    return exponential.sample();
  }

  @Override
  public double nextGaussian() {
    return gaussian.sample();
  }

  @Override
  public double nextGaussian(double mean, double deviation) {
    if (deviation < 0) {
      throw new IllegalArgumentException("a standard deviation cannot be negative");
    }
    return mean + deviation * gaussian.sample();
  }
}
