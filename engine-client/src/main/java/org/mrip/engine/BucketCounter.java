package org.mrip.engine;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.mrip.proto.Buckets;

/**
 * The histogram of a measure's current block. Each number whose mantissa fits in {@code bits} bits
 * has a bucket, and so does each gap between two such numbers. So zero and small integers are
 * exact, and the relative error of any value is at most 2^−bits.
 */
final class BucketCounter {
  /** One page for each exponent, on either side of zero. */
  private static final int PAGES = 4096;

  private static final int MANTISSA_BITS = 52;

  private final int droppedBits;
  private final int pageBits;
  private final double[][] weights = new double[PAGES][];
  private final long[][] used = new long[PAGES][];
  private final BitSet pagesUsed = new BitSet(PAGES);
  private int size;

  BucketCounter(int bits) {
    droppedBits = MANTISSA_BITS - bits;
    pageBits = bits + 1;
  }

  void add(double value, double weight) {
    if (weight == 0) {
      return;
    }
    long magnitude = Double.doubleToRawLongBits(Math.abs(value));
    int key =
        (int) (magnitude >>> droppedBits) << 1
            | (Long.numberOfTrailingZeros(magnitude) < droppedBits ? 1 : 0);
    key = value < 0 ? -key : key;
    int page = (key >> pageBits) + PAGES / 2;
    int slot = key & ((1 << pageBits) - 1);
    if (weights[page] == null) {
      weights[page] = new double[1 << pageBits];
      used[page] = new long[Math.max(1, (1 << pageBits) / Long.SIZE)];
    }
    size += weights[page][slot] == 0 ? 1 : 0;
    weights[page][slot] += weight;
    used[page][slot / Long.SIZE] |= 1L << slot;
    pagesUsed.set(page);
  }

  /** Returns the histogram, or null if it is empty, and resets the counts. */
  @Nullable Buckets take() {
    int[] keys = new int[size];
    double[] keyWeights = new double[size];
    int at = 0;
    for (int page = pagesUsed.nextSetBit(0); page >= 0; page = pagesUsed.nextSetBit(page + 1)) {
      for (int word = 0; word < used[page].length; word++) {
        for (; used[page][word] != 0; used[page][word] &= used[page][word] - 1) {
          int slot = word * Long.SIZE + Long.numberOfTrailingZeros(used[page][word]);
          keys[at] = ((page - PAGES / 2) << pageBits) + slot;
          keyWeights[at++] = weights[page][slot];
          weights[page][slot] = 0;
        }
      }
    }
    pagesUsed.clear();
    size = 0;
    return at == 0 ? null : new Buckets(keys, keyWeights);
  }
}
