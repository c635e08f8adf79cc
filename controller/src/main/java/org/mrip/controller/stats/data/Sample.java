package org.mrip.controller.stats.data;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is left of all engines' series once the warm-up is cut, laid end to end as one series.
 *
 * <p>Engines are independent, so the mean of the joined series has the variance of the pooled mean,
 * and a method made for one run applies to it as it stands. Spread is always taken about the grand
 * mean, so disagreement between engines shows as slow variation. A weighted mean is a ratio; its
 * batches are linearised as Σ weight × (value − mean) over the average weight of a batch.
 */
public final class Sample {

  private final List<Series> series;
  private final long cut;
  private final int[] engineEdges;
  // Running totals at the edges between blocks.
  private final long[] positions;
  private final double[] residuals;
  private final double mean;
  private final double weight;
  private final double variance;
  private final long largestBlock;
  private @Nullable VarianceEstimate varianceEstimate;
  private boolean independent;

  /** Takes what follows the first {@code cut} observations of each series, in whole blocks. */
  public static Sample of(List<Series> series, long cut) {
    return new Sample(series, cut);
  }

  private Sample(List<Series> series, long cut) {
    this.series = series;
    this.cut = cut;
    engineEdges = new int[series.size() + 1];
    double pivot = 0;
    double total = 0;
    double sum = 0;
    for (int e = 0; e < series.size(); e++) {
      Series s = series.get(e);
      int first = s.blockAt(cut);
      engineEdges[e + 1] = engineEdges[e] + s.size() - first;
      for (int i = first; i < s.size(); i++) {
        if (total == 0) {
          pivot = s.mean(i);
        }
        total += s.weight(i);
        sum += s.weight(i) * (s.mean(i) - pivot);
      }
    }
    weight = total;
    double shift = sum / total;
    mean = pivot + shift;

    positions = new long[engineEdges[series.size()] + 1];
    residuals = new double[positions.length];
    double squares = 0;
    long largest = 1;
    for (int e = 0; e < series.size(); e++) {
      Series s = series.get(e);
      for (int at = engineEdges[e], i = s.size() - (engineEdges[e + 1] - at);
          i < s.size();
          i++, at++) {
        double deviation = s.mean(i) - pivot - shift;
        positions[at + 1] = positions[at] + s.count(i);
        residuals[at + 1] = residuals[at] + s.weight(i) * deviation;
        squares += s.squares(i) + s.weight(i) * deviation * deviation;
        largest = Math.max(largest, s.count(i));
      }
    }
    variance = squares / total;
    largestBlock = largest;
  }

  public long count() {
    return positions[positions.length - 1];
  }

  /** Returns the weighted mean, or NaN if there is no weight. */
  public double mean() {
    return mean;
  }

  public double meanWeight() {
    return weight / (double) count();
  }

  /** Takes it as known that the observations are independent. Returns this sample. */
  public Sample asIndependent() {
    varianceEstimate = null;
    independent = true;
    return this;
  }

  public boolean isIndependent() {
    return independent;
  }

  /** Returns the variance of single observations. */
  public double variance() {
    return variance;
  }

  public boolean canEstimateVariance() {
    return mostBatches() >= VarianceEstimate.FEWEST_BATCHES && variance > 0;
  }

  /** Returns how the mean varies, if it {@link #canEstimateVariance}. */
  public VarianceEstimate varianceEstimate() {
    if (varianceEstimate == null) {
      varianceEstimate =
          independent ? VarianceEstimate.ofIndependent(this) : VarianceEstimate.of(this);
    }
    return varianceEstimate;
  }

  /**
   * Returns the batch size at which batch means show half of the variance constant, or 0 if blocks
   * do.
   */
  public double halfwaySize(double varianceOfMean) {
    double[] batches = batchesOf(largestBlock);
    double size = (double) largestBlock;
    for (double before = 0;
        batches.length >= VarianceEstimate.FEWEST_BATCHES;
        batches = Moments.paired(batches), size *= 2) {
      double shown = Moments.meanSquare(batches) * size / (double) count() / varianceOfMean;
      if (shown >= 0.5 || cancels(batches)) {
        return before == 0 || shown < 0.5 ? 0 : size / 2 * (1 + (0.5 - before) / (shown - before));
      }
      before = shown;
    }
    return size;
  }

  /** Returns the sample of the same series with a cut. This one must have none. */
  public Sample after(long cut) {
    return cut <= 0 ? this : of(series, cut);
  }

  /** Returns the engines' series, warm-up and all. */
  public List<Series> series() {
    return series;
  }

  /** Returns the least batch size that every engine's blocks can make. */
  public long unit() {
    return largestBlock;
  }

  /** Returns the most batches that the sample can be split into. */
  public int mostBatches() {
    return (int) (count() / largestBlock);
  }

  /** Returns the length of the engine's run in which the average observation lies. */
  public double typicalLength() {
    double sum = 0;
    for (int e = 0; e < series.size(); e++) {
      double length = (double) (positions[engineEdges[e + 1]] - positions[engineEdges[e]]);
      sum += length * length;
    }
    return sum / (double) count();
  }

  /** Returns the means, less the grand mean, of k batches that are as equal as the blocks allow. */
  public double[] split(int k) {
    return batches((double) count() / k, k);
  }

  /** Returns the means, less the grand mean, of as many whole batches of this size as fit. */
  public double[] batchesOf(long size) {
    return batches((double) size, (int) (count() / size));
  }

  /**
   * Returns the least batch size, a multiple of the unit, that gives this many batches or fewer.
   */
  public long sizeFor(int most) {
    return largestBlock * (mostBatches() / (most + 1) + 1);
  }

  /** Returns the variance of the block means, each counted by its observations, over the count. */
  public double blockVariance() {
    double sum = 0;
    for (int i = 1; i < positions.length; i++) {
      double residual = (residuals[i] - residuals[i - 1]) / weight;
      sum += residual * residual / (double) (positions[i] - positions[i - 1]);
    }
    return sum;
  }

  /** Returns the same stretch of whatever these series were derived from. */
  public List<Sample> sources() {
    return IntStream.range(0, series.get(0).sources().size())
        .mapToObj(i -> of(series.stream().map(s -> s.sources().get(i)).toList(), cut))
        .toList();
  }

  /** Returns how far the block means reach from the mean, on the side where that is less. */
  public double shortSide() {
    double below = 0;
    double above = 0;
    for (int i = 1; i < positions.length; i++) {
      double deviation =
          (residuals[i] - residuals[i - 1]) / (double) (positions[i] - positions[i - 1]);
      below = deviation < below ? deviation : below;
      above = deviation > above ? deviation : above;
    }
    return Math.min(-below, above) / meanWeight();
  }

  /**
   * Whether values cancel within these batches, as those of a periodic sequence do. What is left is
   * then a remainder, and tests of independence or normality on it mean nothing.
   */
  public boolean cancels(double[] batches) {
    double ifIndependent = variance * batches.length / (double) count();
    return Moments.meanSquare(batches) < 0.01 * ifIndependent;
  }

  /** Returns the means, less the grand mean, of the first k batches of about this size. */
  public double[] batches(double size, int k) {
    double[] batches = new double[k];
    double batchWeight = weight * size / (double) count();
    int from = 0;
    for (int j = 0; j < k; j++) {
      int to = edgeNear(size * (j + 1), from);
      batches[j] = (residuals[to] - residuals[from]) / batchWeight;
      from = to;
    }
    return batches;
  }

  /**
   * Returns the same for k batches that span the sample, each after a gap of this share of its own
   * size.
   */
  public double[] spaced(int k, double gap) {
    double[] batches = new double[k];
    double period = (double) count() / k;
    for (int j = 0, to = 0; j < k; j++) {
      int from = edgeNear(period * (j + gap / (1 + gap)), to);
      to = edgeNear(period * (j + 1), from);
      batches[j] =
          (residuals[to] - residuals[from])
              * (double) count()
              / (weight * (double) Math.max(1, positions[to] - positions[from]));
    }
    return batches;
  }

  /** Returns how many observations each engine has in the sample. */
  public long[] engineCounts() {
    return IntStream.range(0, series.size())
        .mapToLong(e -> positions[engineEdges[e + 1]] - positions[engineEdges[e]])
        .toArray();
  }

  /** Returns an engine's mean less the grand mean, times its share of the weight. */
  public double enginePull(int engine) {
    return (residuals[engineEdges[engine + 1]] - residuals[engineEdges[engine]]) / weight;
  }

  private int edgeNear(double position, int from) {
    int edge = from;
    while (edge + 1 < positions.length
        && (double) (positions[edge] + positions[edge + 1]) < 2 * position) {
      edge++;
    }
    return edge;
  }
}
