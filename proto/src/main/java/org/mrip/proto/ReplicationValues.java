package org.mrip.proto;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One measure's values in consecutive replications, with NaN where a replication gave none. */
public final class ReplicationValues {
  private final long first;
  private final double[] values;

  /** Keeps the array without copying it. */
  public ReplicationValues(long first, double[] values) {
    this.first = first;
    this.values = values;
  }

  /** Whether a span's values are within the limits of a run and a frame, with so many measures. */
  public static boolean fit(Span span, int measures) {
    return (double) span.first() * measures < Limits.RUN_VALUES
        && (double) span.count() * measures <= Limits.FRAME_VALUES;
  }

  public Span span() {
    return new Span(first, values.length);
  }

  /** Returns the values, which must not be changed. */
  public double[] values() {
    return values;
  }

  /** Returns one value or NaN for each replication of a span, or null if these lie outside it. */
  public double @Nullable [] over(Span span) {
    if (first < span.first() || span().end() > span.end()) {
      return null;
    }
    double[] padded = new double[(int) span.count()];
    Arrays.fill(padded, Double.NaN);
    System.arraycopy(values, 0, padded, (int) (first - span.first()), values.length);
    return padded;
  }

  /** Whether these can be the values of a block of this many observations. */
  boolean isValid(long count) {
    return first >= 0
        && first < Limits.RUN_VALUES + Limits.FRAME_VALUES
        && Arrays.stream(values).noneMatch(Double::isInfinite)
        && Arrays.stream(values).filter(Double::isFinite).count() == count;
  }

  /** Appends later values. Returns null if they are not later, or would not fit a frame. */
  @Nullable ReplicationValues plus(ReplicationValues next) {
    Span both = new Span(first, next.span().end() - first);
    double[] joined = next.first >= span().end() && fit(both, 1) ? next.over(both) : null;
    if (joined == null) {
      return null;
    }
    System.arraycopy(values, 0, joined, 0, values.length);
    return new ReplicationValues(first, joined);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ReplicationValues that
        && first == that.first
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return 31 * Long.hashCode(first) + Arrays.hashCode(values);
  }
}
