package org.mrip.controller.analysis;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.text.Figures;

/** Says whether an interval can be believed yet. */
final class Guard {
  static final int FEWEST_OBSERVATIONS = 2000;
  private static final double MEMORIES = 100;
  private static final double MEMORIES_PER_ENGINE = 15;
  private static final double FEWEST_FREEDOM = 8;

  private Guard() {}

  /** Returns the doubt about a sample too small to have a {@link Spread}, or null if it has one. */
  static @Nullable Doubt ofSize(Sample sample) {
    double readiness =
        Math.min(
            (double) sample.count() / FEWEST_OBSERVATIONS,
            (double) sample.mostBatches() / Spread.FEWEST_BATCHES);
    return readiness >= 1
        ? null
        : new Doubt(
            Doubt.Cause.FEW,
            readiness,
            "an interval is not believed on fewer than "
                + Figures.count(FEWEST_OBSERVATIONS)
                + " observations");
  }

  /** Returns the gravest doubt, or null if there is none. */
  static @Nullable Doubt of(Sample sample, Spread spread) {
    double overall = (double) sample.count() / spread.memory() / MEMORIES;
    double perEngine = sample.typicalLength() / spread.memory() / MEMORIES_PER_ENGINE;
    double tail = spread.freedom() / FEWEST_FREEDOM;
    if (overall < 1 && overall <= perEngine) {
      return new Doubt(
          Doubt.Cause.MEMORY,
          overall,
          "the run is short against the time that the process takes to forget");
    }
    if (perEngine < 1) {
      return new Doubt(
          Doubt.Cause.ENGINES,
          perEngine,
          "each engine's run is short against the time that the process takes to forget");
    }
    return tail >= 1
        ? null
        : new Doubt(Doubt.Cause.TAIL, tail, "a few rare or extreme stretches carry the estimate");
  }

  /** Returns the half-width below which a method's interval is taken to be narrow by luck. */
  static double leastHalfWidth(Spread spread, double confidence) {
    return Critical.student(confidence, spread.freedom()) * Math.sqrt(spread.variance());
  }
}
