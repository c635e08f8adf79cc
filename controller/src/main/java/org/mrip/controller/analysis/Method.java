package org.mrip.controller.analysis;

import java.util.Map;
import java.util.function.Function;
import org.mrip.controller.text.Values;

/** The interval estimators, by name. To add one, write its class and register it here. */
public enum Method {
  AUTO(
      settings -> new AutoEstimator(),
      "many batch means, corrected for correlation, skew and sequential stopping",
      ""),
  BATCH_MEANS(
      settings -> new BatchMeans(),
      "non-overlapping batches, grown until they are uncorrelated (Pawlikowski)",
      ""),
  SPECTRAL(
      Spectral::new, "the spectrum at frequency 0 (Heidelberger and Welch)", "points=25, degree=2"),
  REGENERATIVE(
      settings -> new Regenerative(),
      "a ratio over cycles; the model must mark regeneration points",
      "");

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
