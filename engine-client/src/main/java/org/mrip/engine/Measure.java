package org.mrip.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mrip.proto.Limits;

/**
 * A quantity whose long-run mean is wanted, such as a waiting time.
 *
 * <p>Observing stores the value in a small buffer; it takes no lock and allocates nothing. Values
 * are added up, and checked, 256 at a time at most. So a value that is not finite, or a negative
 * weight, may throw {@link EngineException} from a later call; the message has its true position.
 */
public final class Measure {
  private static final int BUFFER = 256;

  private final String name;
  private final boolean wanted;
  private final int resolution;
  private final Outbox outbox;
  private final BlockSum sum;

  // The buffers grow with the blocks, so that a slow model's values do not wait in them.
  private double[] values = new double[1];
  private double @Nullable [] weights;
  private int stored;

  private long folded;
  private long blockSize = 1;
  private long points;
  private int firstPoint;
  private int lastPoint;

  Measure(String name, int number, boolean wanted, int resolution, Outbox outbox) {
    this.name = name;
    this.wanted = wanted;
    this.resolution = resolution;
    this.outbox = outbox;
    this.sum = new BlockSum(number);
  }

  /**
   * Records one observation.
   *
   * @param value a finite number
   */
  public void observe(double value) {
    double[] buffer = values;
    int at = stored;
    buffer[at] = value;
    stored = ++at;
    if (at == buffer.length) {
      flush();
    }
  }

  /**
   * Records one weighted observation. The estimate is Σ weight × value / Σ weight, so a rate is
   * {@code observe(events / duration, duration)}.
   *
   * @param value a finite number
   * @param weight zero or more
   */
  public void observe(double value, double weight) {
    if (weights == null) {
      weights = ones(values.length);
    }
    weights[stored] = weight;
    observe(value);
  }

  void mark() {
    if (points++ == 0) {
      firstPoint = stored;
    }
    lastPoint = stored;
  }

  /** Hands over the last, short block. */
  void finish() {
    fold();
    if (sum.count() > 0) {
      outbox.add(sum.take());
    }
  }

  /** Fails the run over the observation that is about to be made. */
  EngineException reject(String what) {
    return reject(what, stored);
  }

  private EngineException reject(String what, int index) {
    return outbox.fail(
        "gave " + what + " for \"" + name + "\" at observation " + (folded + index + 1), false);
  }

  private void flush() {
    fold();
    if (sum.count() == blockSize) {
      outbox.add(sum.take());
    }
    if (folded == blockSize * resolution) {
      blockSize *= 2;
      if (blockSize <= BUFFER) {
        values = new double[(int) blockSize];
        weights = weights == null ? null : ones(values.length);
      }
    }
    outbox.advance();
  }

  private void fold() {
    int count = stored;
    stored = 0;
    if (wanted) {
      int from = 0;
      if (points > 0) {
        sum.add(values, weights, 0, firstPoint);
        sum.mark(1);
        sum.add(values, weights, firstPoint, lastPoint);
        sum.mark(points - 1);
        from = lastPoint;
        points = 0;
      }
      sum.add(values, weights, from, count);
      if (sum.isSuspect()) {
        check(count);
      }
    }
    if (weights != null) {
      Arrays.fill(weights, 1);
    }
    folded += count;
    outbox.count(count);
  }

  private void check(int count) {
    for (int i = 0; i < count; i++) {
      double weight = weights == null ? 1 : weights[i];
      if (!(Math.abs(values[i]) <= Limits.MAGNITUDE)) {
        throw reject(values[i] + (Double.isFinite(values[i]) ? ", which is too large," : ""), i);
      }
      if (!(weight >= 0 && weight <= Limits.MAGNITUDE)) {
        throw reject((weight < 0 ? "the negative weight " : "the weight ") + weight, i);
      }
    }
  }

  private static double[] ones(int length) {
    double[] ones = new double[length];
    Arrays.fill(ones, 1);
    return ones;
  }
}
