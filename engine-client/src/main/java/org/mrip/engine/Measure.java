package org.mrip.engine;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.mrip.proto.Block;
import org.mrip.proto.Limits;

/**
 * A quantity whose long-run mean is wanted, such as a waiting time. To observe it takes no lock and
 * allocates nothing.
 */
public final class Measure {
  /** The most observations between two looks at the schedule and the stop. */
  private static final int STRIDE = 256;

  private final String name;
  private final int number;
  private final boolean wanted;
  private final int resolution;
  private final Outbox outbox;
  private final @Nullable BucketCounter histogram;

  /**
   * Values beyond this take the slow path. With a histogram all do, so that other measures pay
   * nothing.
   */
  private final double usual;

  // The open block's sums are taken about a recent value, so that 1e9 + x loses no more digits
  // than x does, and a constant stays exact.
  private double origin;
  private double sum;
  private double squares;

  // Its weight is its count, less the observations that came with a weight, plus their weights.
  private long weighted;
  private double weights;

  // A stride's values wait here, because one loop adds them up in half the time that updating the
  // sums at each call takes. The sums hold the first `summed` of the `filled`.
  private double[] stride = new double[1];
  private int filled;
  private int summed;
  private long counted;
  private long blockStart;
  private long blockSize;

  private long points;
  private double firstWeight;
  private double firstSum;
  private double lastWeight;
  private double lastSum;

  /**
   * Makes a measure. With a resolution of 0 its blocks end only when asked, and with 0 bits it has
   * no histogram.
   */
  Measure(String name, int number, boolean wanted, int resolution, int bits, Outbox outbox) {
    this.name = name;
    this.number = number;
    this.wanted = wanted;
    this.resolution = resolution;
    this.outbox = outbox;
    histogram = bits == 0 ? null : new BucketCounter(bits);
    usual = bits == 0 ? Limits.MAGNITUDE : -1;
    blockSize = resolution == 0 ? Long.MAX_VALUE : 1;
  }

  /**
   * Records one observation.
   *
   * @param value a finite number
   * @throws EngineException if it is not; the run fails too
   */
  public void observe(double value) {
    if (!(Math.abs(value) <= usual)) {
      examine(value, 1);
    }
    stride[filled] = value;
    if (++filled == stride.length) {
      OutOfLine.endStride(this, value);
    }
  }

  /**
   * Records one weighted observation. The estimate is Σ weight × value / Σ weight, so a rate is
   * {@code observe(events / duration, duration)}.
   *
   * @param value a finite number
   * @param weight a finite number, zero or more
   * @throws EngineException if either is not; the run fails too
   */
  public void observe(double value, double weight) {
    if (!(Math.abs(value) <= usual && weight >= 0 && weight <= Limits.MAGNITUDE)) {
      examine(value, weight);
    }
    addUp();
    double offset = value - origin;
    sum += weight * offset;
    squares += weight * offset * offset;
    weights += weight;
    weighted++;
    summed++;
    if (++filled == stride.length) {
      OutOfLine.endStride(this, weight > 0 ? value : origin);
    }
  }

  void mark() {
    addUp();
    lastWeight = weight();
    lastSum = sum;
    if (points++ == 0) {
      firstWeight = lastWeight;
      firstSum = sum;
    }
  }

  /** Takes a whole block, in place of its observations. */
  void add(Block block) {
    counted += block.count();
    blockStart = counted;
    outbox.count(block.count());
    if (wanted) {
      outbox.add(block);
    }
    outbox.advance();
  }

  /** Hands over the last, short block. */
  void finish() {
    outbox.count(filled);
    cutBlock();
  }

  void cutBlock() {
    if (hasOpenBlock()) {
      endBlock();
    }
  }

  boolean hasOpenBlock() {
    return observations() > blockStart;
  }

  /** Makes the mean of the open block one observation of another measure, and forgets the block. */
  void moveMeanTo(Measure other) {
    addUp();
    if (weight() > 0) {
      double mean = origin + sum / weight();
      other.origin = other.hasOpenBlock() ? other.origin : mean;
      other.observe(mean);
    }
    startBlock();
  }

  /** Fails the run over the observation that is about to be made. */
  EngineException reject(String what) {
    return outbox.fail(
        "gave " + what + " for \"" + name + "\" at observation " + (observations() + 1), false);
  }

  private long observations() {
    return counted + filled;
  }

  private double weight() {
    return (double) (observations() - blockStart - weighted) + weights;
  }

  private void examine(double value, double weight) {
    if (!wanted) {
      return; // Its sums go nowhere.
    }
    if (!(Math.abs(value) <= Limits.MAGNITUDE)) {
      throw reject(value + (Double.isFinite(value) ? ", which is too large," : ""));
    }
    if (!(weight >= 0 && weight <= Limits.MAGNITUDE)) {
      throw reject((weight < 0 ? "the negative weight " : "the weight ") + weight);
    }
    requireNonNull(histogram).add(value, weight);
  }

  private void addUp() {
    double[] x = stride;
    double newSum = sum;
    double newSquares = squares;
    int i = summed;
    // Four at a time, since each addition to a total must wait for the one before.
    for (; i < filled - 3; i += 4) {
      double a = x[i] - origin;
      double b = x[i + 1] - origin;
      double c = x[i + 2] - origin;
      double d = x[i + 3] - origin;
      newSum += (a + b) + (c + d);
      newSquares += (a * a + b * b) + (c * c + d * d);
    }
    for (; i < filled; i++) {
      double offset = x[i] - origin;
      newSum += offset;
      newSquares += offset * offset;
    }
    sum = newSum;
    squares = newSquares;
    summed = filled;
  }

  void endStride(double nextOrigin) {
    addUp();
    outbox.count(filled);
    if (observations() - blockStart == blockSize) {
      endBlock();
      origin = nextOrigin;
    }
    counted += filled;
    filled = 0;
    summed = 0;
    if (stride.length < Math.min(STRIDE, blockSize)) {
      stride = new double[(int) Math.min(STRIDE, blockSize)];
    }
    outbox.advance();
  }

  private void endBlock() {
    addUp();
    if (wanted) {
      Block.Cycles cycles =
          points == 0 ? null : new Block.Cycles(points, firstWeight, firstSum, lastWeight, lastSum);
      Block block =
          Block.ofSums(number, observations() - blockStart, weight(), origin, sum, squares, cycles);
      outbox.add(histogram == null ? block : block.with(number, histogram.take()));
    }
    startBlock();
  }

  private void startBlock() {
    blockStart = observations();
    if (resolution > 0 && blockStart == blockSize * resolution) {
      blockSize *= 2;
    }
    sum = 0;
    squares = 0;
    weighted = 0;
    weights = 0;
    points = 0;
  }
}
