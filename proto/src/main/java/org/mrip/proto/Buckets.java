package org.mrip.proto;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A block's immutable histogram: ascending keys (see {@code mrip.proto}) and their weights. */
public final class Buckets {
  public static final int MAX_BITS = 12;

  private final int[] keys;
  private final double[] weights;

  /** Keeps the arrays without copying them. */
  public Buckets(int[] keys, double[] weights) {
    this.keys = keys;
    this.weights = weights;
  }

  /** Returns the keys, which must not be changed. */
  public int[] keys() {
    return keys;
  }

  /** Returns the weights, which must not be changed. */
  public double[] weights() {
    return weights;
  }

  boolean isValid() {
    return keys.length == weights.length
        && IntStream.range(0, keys.length)
            .allMatch(
                i ->
                    weights[i] > 0
                        && Double.isFinite(weights[i])
                        && Math.abs((long) keys[i]) < 1 << (MAX_BITS + 12)
                        && (i == 0 || keys[i] > keys[i - 1]));
  }

  Buckets plus(Buckets other) {
    NavigableMap<Integer, Double> sum = new TreeMap<>();
    for (Buckets each : List.of(this, other)) {
      IntStream.range(0, each.keys.length)
          .forEach(i -> sum.merge(each.keys[i], each.weights[i], Double::sum));
    }
    return new Buckets(
        sum.keySet().stream().mapToInt(key -> key).toArray(),
        sum.values().stream().mapToDouble(weight -> weight).toArray());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Buckets that
        && Arrays.equals(keys, that.keys)
        && Arrays.equals(weights, that.weights);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(keys);
  }
}
