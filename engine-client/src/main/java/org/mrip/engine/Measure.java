package org.mrip.engine;

import org.mrip.proto.Block;
import org.mrip.proto.Limits;

/**
 * A quantity whose long-run mean is wanted, such as a waiting time. To observe it adds to a few
 * sums; that takes no lock and allocates nothing.
 */
public final class Measure {
  /** The most observations between two looks at the schedule and the stop. */
  private static final int STRIDE = 256;

  private final String name;
  private final int number;
  private final boolean wanted;
  private final int resolution;
  private final Outbox outbox;

  // The open block's sums are taken about a recent value, so that 1e9 + x loses no more digits than
  // x
  // does, and a constant stays exact.
  private double origin;
  private double sum;
  private double squares;

  // Its weight is its count, less the observations that came with a weight, plus their weights.
  private long weighted;
  private double weights;

  private int stride = 1;
  private int left = 1;
  private long counted;
  private long blockStart;
  private long blockSize = 1;

  private long points;
  private double firstWeight;
  private double firstSum;
  private double lastWeight;
  private double lastSum;

  Measure(String name, int number, boolean wanted, int resolution, Outbox outbox) {
    this.name = name;
    this.number = number;
    this.wanted = wanted;
    this.resolution = resolution;
    this.outbox = outbox;
  }

  /**
   * Records one observation.
   *
   * @param value a finite number
   * @throws EngineException if it is not; the run fails too
   */
  public void observe(double value) {
    if (!(Math.abs(value) <= Limits.MAGNITUDE)) {
      refuse(value, 1);
    }
    double offset = value - origin;
    sum += offset;
    squares += offset * offset;
    if (--left == 0) {
      endStride(value);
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
    if (!(Math.abs(value) <= Limits.MAGNITUDE && weight >= 0 && weight <= Limits.MAGNITUDE)) {
      refuse(value, weight);
    }
    double offset = value - origin;
    sum += weight * offset;
    squares += weight * offset * offset;
    weights += weight;
    weighted++;
    if (--left == 0) {
      endStride(weight > 0 ? value : origin);
    }
  }

  void mark() {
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
    outbox.count(stride - left);
    if (observations() > blockStart) {
      endBlock();
    }
  }

  /** Fails the run over the observation that is about to be made. */
  EngineException reject(String what) {
    return outbox.fail(
        "gave " + what + " for \"" + name + "\" at observation " + (observations() + 1), false);
  }

  private long observations() {
    return counted + stride - left;
  }

  private double weight() {
    return (double) (observations() - blockStart - weighted) + weights;
  }

  private void refuse(double value, double weight) {
    if (!wanted) {
      return; // Its sums go nowhere.
    }
    if (Math.abs(value) <= Limits.MAGNITUDE) {
      throw reject((weight < 0 ? "the negative weight " : "the weight ") + weight);
    }
    throw reject(value + (Double.isFinite(value) ? ", which is too large," : ""));
  }

  private void endStride(double nextOrigin) {
    outbox.count(stride);
    if (observations() - blockStart == blockSize) {
      endBlock();
      origin = nextOrigin;
    }
    counted += stride;
    stride = (int) Math.min(STRIDE, blockSize);
    left = stride;
    outbox.advance();
  }

  private void endBlock() {
    if (wanted) {
      Block.Cycles cycles =
          points == 0 ? null : new Block.Cycles(points, firstWeight, firstSum, lastWeight, lastSum);
      outbox.add(
          Block.ofSums(
              number, observations() - blockStart, weight(), origin, sum, squares, cycles));
    }
    blockStart = observations();
    if (blockStart == blockSize * resolution) {
      blockSize *= 2;
    }
    sum = 0;
    squares = 0;
    weighted = 0;
    weights = 0;
    points = 0;
  }
}
