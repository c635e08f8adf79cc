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

  private @Nullable XoShiRo256PlusPlus following;
  private long followingReplication;

  RandomStream(long[] state) {
    bits = new XoShiRo256PlusPlus(state);
    exponential = ZigguratSampler.Exponential.of(bits);
    gaussian = ZigguratSampler.NormalizedGaussian.of(bits);
  }

  /**
   * Moves to the start of this stream in a replication. The next one is a long jump on, which is
   * quick.
   */
  void restart(long replication, Supplier<long[]> state) {
    if (following == null || replication != followingReplication) {
      following = new XoShiRo256PlusPlus(state.get());
    }
    bits.restoreState(following.saveState());
    var unused = following.longJump();
    followingReplication = replication + 1;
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
