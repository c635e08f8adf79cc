package org.mrip.controller.stats.data;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What a person looks at in order to trust a mean.
 *
 * @param step the observations of each engine that a point of the profile spans
 * @param profile Welch's plot: the average over engines at each stage
 * @param correlations of batch means after the warm-up, from lag 1
 * @param engineMeans after the warm-up, in the order of the series; NaN where nothing is left
 */
public record Diagnostics(
    long step,
    List<Double> profile,
    long batchSize,
    int batches,
    List<Double> correlations,
    List<Double> engineMeans) {
  private static final int MOST_POINTS = 256;
  private static final int MOST_BATCHES = 256;
  private static final int LAGS = 20;

  /** Needs at least one series, and a block in each. */
  public static Diagnostics of(List<Series> series, long cut) {
    EnsembleAverage profile = EnsembleAverage.of(series);
    int group = (profile.size() - 1) / MOST_POINTS + 1;
    Sample sample = Sample.of(series, cut);
    int k = Math.min(MOST_BATCHES, sample.mostBatches());
    double[] batches = k == 0 ? new double[0] : sample.split(k);
    return new Diagnostics(
        profile.step() * group,
        IntStream.range(0, profile.size() / group)
            .mapToObj(i -> profile.mean(i * group, (i + 1) * group))
            .toList(),
        sample.count() / Math.max(1, k),
        k,
        IntStream.rangeClosed(1, Math.min(LAGS, k / 4))
            .mapToObj(lag -> Moments.correlation(batches, lag))
            .toList(),
        series.stream().map(s -> Sample.of(List.of(s), cut).mean()).toList());
  }
}
