package org.mrip.controller.stats.interval;

import java.util.Map;
import java.util.function.Function;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Values;

/** The interval estimators, by name. To add one, write its class and register it here. */
public enum Method {
  AUTO(
      settings -> new AutoEstimator(),
      "one model of the variance at all batch sizes, with an allowance for skewness",
      ""),
  BATCH_MEANS(
      BatchMeans::new,
      "non-overlapping batches, grown until they are uncorrelated (Pawlikowski)",
      "batches=K to fix their number, gap=0.25 for gaps of that share"),
  SPECTRAL(
      Spectral::new,
      "the spectrum at frequency 0 (Heidelberger and Welch)",
      "points=25, degree=2 (0 to 3, or adaptive)"),
  REGENERATIVE(
      Regenerative::new,
      "a ratio over cycles; the model must mark regeneration points",
      "interval=classical|fieller|jackknife, last-cycle=aligned|dropped|completed"),
  REPLICATION(
      settings -> new ReplicationMeans(),
      "one mean an engine, after the warm-up; it needs two or more",
      ""),
  ASAP(
      Asap::new,
      "batch means with a correction for correlation (Steiger and Wilson)",
      "pivot=2 (or 1), model=best|ar1"),
  LBATCH(
      settings -> new FishmanYarberry(FishmanYarberry.Kind.LBATCH, settings),
      "batches that multiply once they pass a test (Fishman and Yarberry)",
      "batches=12 at first"),
  ABATCH(
      settings -> new FishmanYarberry(FishmanYarberry.Kind.ABATCH, settings),
      "the same, with the test at every doubling",
      "batches=12 at first"),
  OVERLAPPING(
      OverlappingBatchMeans::new,
      "overlapping batch means (Meketon and Schmeiser)",
      "batches=20, the run's length over a batch's"),
  TUKEY(
      Tukey::new,
      "autocovariances under Tukey's lag window (Marks)",
      "share=0.05 of the run, or lags=L observations"),
  ARMA(
      Arma::new,
      "the spectrum of a fitted ARMA model (Schriber and Andrews)",
      "p=3, q=3 as the highest orders; q=0 for autoregression"),
  STS_SUM(
      settings -> new StandardizedSeries(StandardizedSeries.Kind.SUM, settings),
      "the area under a standardized time series (Schruben)",
      "batches=10"),
  STS_MAX(
      settings -> new StandardizedSeries(StandardizedSeries.Kind.MAXIMUM, settings),
      "the maximum of a standardized time series (Schruben)",
      "batches=10");

  @SuppressWarnings("ImmutableEnumChecker") // Each factory is a constructor.
  private final Function<MethodSettings, Estimator> factory;

  private final String summary;
  private final String settings;

  Method(Function<MethodSettings, Estimator> factory, String summary, String settings) {
    this.factory = factory;
    this.summary = summary;
    this.settings = settings;
  }

  public String summary() {
    return summary;
  }

  /** Returns its settings and their defaults, in words. */
  public String settings() {
    return settings;
  }

  /**
   * Makes an estimator, or throws {@link BadInput} for a setting that is unknown or out of range.
   */
  public Estimator create(Map<String, String> given) {
    MethodSettings read = new MethodSettings(Values.name(this), given);
    Estimator estimator = factory.apply(read);
    read.checkAllKnown();
    return estimator;
  }
}
