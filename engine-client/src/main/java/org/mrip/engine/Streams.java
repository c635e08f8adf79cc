package org.mrip.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.commons.rng.core.source64.SplitMix64;

/**
 * Finds where a named stream starts in the one cycle of xoshiro256++.
 *
 * <p>The seed gives the origin. Engine e starts e × 2^192 steps on (e long jumps), and its stream
 * of name n starts h × 2^128 steps beyond that (h jumps), where h is the 64-bit FNV-1a hash of n's
 * UTF-8 bytes. So a stream does not depend on which others exist, or on the order in which they are
 * made.
 *
 * <p>Commons RNG makes one jump at a time, and h is too many for that. The generator's step is a
 * linear map T over GF(2), so T^k = p(T), where p = x^k modulo T's characteristic polynomial
 * (Haramoto, Matsumoto, Nishimura, Panneton and L'Ecuyer 2008). A polynomial is four longs, low
 * bits first.
 */
final class Streams {
  private static final int WORDS = 4;
  private static final int BITS = 256;
  private static final int MAX_CACHED = 1024;

  /** T's characteristic polynomial, without its term x^256. */
  private static final long[] MODULUS = {
    0x9d116f2bb0f0f001L, 0x0280002bcefd1a5eL, 0x04b4edcf26259f85L, 0x0003c03c3f3ecb19L
  };

  /** Entry i is x^(2^i). */
  private static final long[][] POWERS = powers();

  private static final Map<String, long[]> JUMPS_BY_NAME = new ConcurrentHashMap<>();

  private Streams() {}

  /** Returns the generator's state at the start of a stream. */
  static long[] start(long seed, long engine, String name) {
    long[] jump = JUMPS_BY_NAME.get(name);
    if (jump == null) {
      jump = power(hash(name), 128);
      if (JUMPS_BY_NAME.size() < MAX_CACHED) {
        JUMPS_BY_NAME.put(name, jump);
      }
    }
    return apply(jump, apply(power(engine, 192), origin(seed)));
  }

  static long[] origin(long seed) {
    SplitMix64 mixer = new SplitMix64(seed);
    return new long[] {mixer.nextLong(), mixer.nextLong(), mixer.nextLong(), mixer.nextLong()};
  }

  static long hash(String name) {
    long hash = 0xcbf29ce484222325L;
    for (byte b : name.getBytes(UTF_8)) {
      hash = (hash ^ (b & 0xff)) * 0x100000001b3L;
    }
    return hash;
  }

  /** Returns x^(count × 2^shift), for an unsigned count. */
  static long[] power(long count, int shift) {
    long[] product = {1, 0, 0, 0};
    for (long rest = count; rest != 0; rest &= rest - 1) {
      product = multiply(product, POWERS[shift + Long.numberOfTrailingZeros(rest)]);
    }
    return product;
  }

  /** Returns p(T) applied to a state. */
  static long[] apply(long[] p, long[] state) {
    return combine(p, state, Streams::step);
  }

  private static long[] multiply(long[] p, long[] q) {
    return combine(p, q, Streams::timesX);
  }

  /** Returns p(A) applied to {@code start}, where A is the given linear operator. */
  private static long[] combine(long[] p, long[] start, Consumer<long[]> operator) {
    long[] term = start.clone();
    long[] total = new long[WORDS];
    for (int i = 0; i < BITS; i++) {
      long mask = -(p[i / Long.SIZE] >>> i & 1);
      for (int w = 0; w < WORDS; w++) {
        total[w] ^= term[w] & mask;
      }
      operator.accept(term);
    }
    return total;
  }

  private static void timesX(long[] p) {
    long overflow = p[WORDS - 1] >> 63;
    for (int w = WORDS - 1; w >= 0; w--) {
      p[w] = (p[w] << 1 | (w > 0 ? p[w - 1] >>> 63 : 0)) ^ (MODULUS[w] & overflow);
    }
  }

  /** Applies T, the generator's state transition (Blackman and Vigna 2021). */
  private static void step(long[] s) {
    long a = s[0] ^ s[2];
    long b = s[1] ^ s[3];
    s[2] = a ^ (s[1] << 17);
    s[1] ^= a;
    s[0] ^= b;
    s[3] = Long.rotateLeft(b, 45);
  }

  private static long[][] powers() {
    long[][] powers = new long[BITS][];
    powers[0] = new long[] {2, 0, 0, 0};
    for (int i = 1; i < BITS; i++) {
      powers[i] = multiply(powers[i - 1], powers[i - 1]);
    }
    return powers;
  }
}
