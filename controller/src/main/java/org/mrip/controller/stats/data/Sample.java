package org.mrip.controller.stats.data;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The observations of all engines after the warm-up, concatenated into one series.
 *
 * <p>Engines are independent, so the mean of that series has the variance of the pooled mean, and a
 * single-run method applies unchanged. Deviations are taken from the grand mean, so differences
 * between engines show as slow variation. A weighted mean is a ratio, so its batch means are
 * linearised as Σ weight × (value − mean) over the average weight of a batch.
 */
public final class Sample {

  private final List<Series> series;
  private final long cut;
  private final int[] engineEdges;
  // Running totals, at each block edge, of the count and of weight × (value − mean).
  private final long[] positions;
  private final double[] residuals;
  private final double mean;
  private final double weight;
  private final double variance;
  private final long largestBlock;
  private @Nullable VarianceEstimate varianceEstimate;
  private @Nullable List<Sample> sources;
  private boolean independent;
  private RuleConstants constants = RuleConstants.FITTED;

  /** Takes what follows the first {@code cut} observations of each series, in whole blocks. */
  public static Sample of(List<Series> series, long cut) {
    return new Sample(series, cut);
  }

  private Sample(List<Series> series, long cut) {
    this.series = series;
    this.cut = cut;
    engineEdges = new int[series.size() + 1];
    double origin = 0;
    double total = 0;
    double sum = 0;
    for (int e = 0; e < series.size(); e++) {
      Series s = series.get(e);
      int first = s.blockAt(cut);
      engineEdges[e + 1] = engineEdges[e] + s.size() - first;
      for (int i = first; i < s.size(); i++) {
        if (total == 0) {
          origin = s.mean(i);
        }
        total += s.weight(i);
        sum += s.weight(i) * (s.mean(i) - origin);
      }
    }
    weight = total;
    double shift = sum / total;
    mean = origin + shift;

    positions = new long[engineEdges[series.size()] + 1];
    residuals = new double[positions.length];
    double squares = 0;
    long largest = 1;
    for (int e = 0; e < series.size(); e++) {
      Series s = series.get(e);
      for (int at = engineEdges[e], i = s.size() - (engineEdges[e + 1] - at);
          i < s.size();
          i++, at++) {
        double deviation = s.mean(i) - origin - shift;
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

  /** Declares the observations to be independent, and returns this sample. */
  public Sample asIndependent() {
    varianceEstimate = null;
    independent = true;
    return this;
  }

  /**
   * Sets the constants with which this sample, and those made from it, are judged. Returns this.
   */
  public Sample with(RuleConstants others) {
    constants = others;
    return this;
  }

  public RuleConstants constants() {
    return constants;
  }

  public boolean isIndependent() {
    return independent;
  }

  /** Returns the variance of single observations. */
  public double variance() {
    return variance;
  }

  public boolean canEstimateVariance() {
    return (independent || maxBatches() >= VarianceEstimate.MIN_BATCHES) && variance > 0;
  }

  /** Returns the estimated variance of the mean. Requires {@link #canEstimateVariance}. */
  public VarianceEstimate varianceEstimate() {
    if (varianceEstimate == null) {
      varianceEstimate =
          independent ? VarianceEstimate.ofIndependent(this) : VarianceEstimate.of(this);
    }
    return varianceEstimate;
  }

  /** Returns this sample, which must be uncut, less the first {@code cut} of each series. */
  public Sample after(long cut) {
    return cut <= 0 ? this : of(series, cut).with(constants);
  }

  /** Returns the engines' series, including the warm-up. */
  public List<Series> series() {
    return series;
  }

  /** Returns the size of the largest block, which is the smallest possible batch size. */
  public long blockSize() {
    return largestBlock;
  }

  /** Returns the largest number of batches that the sample can be split into. */
  public int maxBatches() {
    return (int) (count() / largestBlock);
  }

  /** Returns Σ nᵢ² / Σ nᵢ, the length-weighted mean of the engines' run lengths nᵢ. */
  public double typicalRunLength() {
    double sum = 0;
    for (int e = 0; e < series.size(); e++) {
      double length = (double) (positions[engineEdges[e + 1]] - positions[engineEdges[e]]);
      sum += length * length;
    }
    return sum / (double) count();
  }

  /** Returns min(mean − lowest block mean, highest block mean − mean). */
  double shorterRange() {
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
   * Returns the length of one engine's run beyond which no hidden slow change is allowed for. The
   * less of the variance of the mean comes from noise, the less that can hide. Requires {@link
   * #canEstimateVariance}.
   */
  public double longRun() {
    double noiseShare = Math.min(1, variance / (double) count() / varianceEstimate().variance());
    return constants.get(RuleConstants.Name.LONG_RUN) * Math.sqrt(noiseShare);
  }

  /** Returns the number of engines, in which one with a short run counts for less. */
  public double effectiveEngines() {
    return (double) count() / typicalRunLength();
  }

  /** Returns the means, less the grand mean, of k batches that are as equal as the blocks allow. */
  public double[] batchMeans(int k) {
    return firstBatchMeans((double) count() / k, k);
  }

  /** Returns the means, less the grand mean, of as many whole batches of this size as fit. */
  public double[] batchMeansOfSize(long size) {
    return firstBatchMeans((double) size, (int) (count() / size));
  }

  /** Returns the smallest batch size, in whole blocks, that gives at most this many batches. */
  public long batchSizeFor(int limit) {
    return largestBlock * (maxBatches() / (limit + 1) + 1);
  }

  /** Returns a sample, with the same cut, of each series that these were derived from. */
  public List<Sample> sources() {
    if (sources == null) {
      sources =
          IntStream.range(0, series.get(0).sources().size())
              .mapToObj(
                  i ->
                      of(
                              Series.magnifiedIfTiny(
                                  series.stream().map(s -> s.sources().get(i)).toList()),
                              cut)
                          .with(constants))
              .toList();
    }
    return sources;
  }

  /**
   * Whether these batch means have under 1% of the variance that independent values would give, as
   * for a periodic sequence. Tests of independence or normality on them are then meaningless.
   */
  public boolean valuesCancel(double[] batches) {
    double ifIndependent = variance * batches.length / (double) count();
    return Moments.meanSquare(batches) < 0.01 * ifIndependent;
  }

  /** Returns the means, less the grand mean, of the first k batches of about this size. */
  public double[] firstBatchMeans(double size, int k) {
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

  /** Returns the means, less the grand mean, of k batches that each follow a gap of gap × size. */
  public double[] spacedBatchMeans(int k, double gap) {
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
  public double weightedDeviation(int engine) {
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
