package org.mrip.controller.stats.data;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The data of the plots by which a user checks the warm-up and the batch size.
 *
 * @param step how many observations of each engine one point of the ensemble average spans
 * @param ensembleAverage the ensemble average, as in Welch's plot
 * @param correlations the autocorrelations of the batch means after the warm-up, from lag 1
 * @param engineMeans each engine's mean after the warm-up, or NaN if it has no data there
 */
public record Diagnostics(
    long step,
    List<Double> ensembleAverage,
    long batchSize,
    int batches,
    List<Double> correlations,
    List<Double> engineMeans) {
  private static final int MAX_POINTS = 256;
  private static final int MAX_BATCHES = 256;
  private static final int LAGS = 20;

  /** Needs at least one series, and a block in each. */
  public static Diagnostics of(List<Series> series, long cut) {
    EnsembleAverage ensemble = EnsembleAverage.of(series);
    int group = (ensemble.size() - 1) / MAX_POINTS + 1;
    Sample sample = Sample.of(series, cut);
    int k = Math.min(MAX_BATCHES, sample.maxBatches());
    double[] batches = k == 0 ? new double[0] : sample.batchMeans(k);
    return new Diagnostics(
        ensemble.step() * group,
        IntStream.range(0, ensemble.size() / group)
            .mapToObj(i -> ensemble.mean(i * group, (i + 1) * group))
            .toList(),
        sample.count() / Math.max(1, k),
        k,
        IntStream.rangeClosed(1, Math.min(LAGS, k / 4))
            .mapToObj(lag -> Moments.correlation(batches, lag))
            .toList(),
        series.stream().map(s -> Sample.of(List.of(s), cut).mean()).toList());
  }
}
