package org.mrip.controller.stats.estimand;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrip.controller.stats.Fixtures;
import org.mrip.controller.stats.data.Histogram;
import org.mrip.controller.stats.data.HistogramPool;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.stats.interval.AutoEstimator;
import org.mrip.controller.stats.stopping.Assessment;
import org.mrip.controller.stats.stopping.StoppingRule;
import org.mrip.controller.stats.stopping.Target;
import org.mrip.controller.stats.warmup.AutoWarmup;

/** Checks that a quantile and a difference take the cut of the values that they come from. */
class SourceWarmupTest {
  private static final int BITS = 10;
  private static final int LENGTH = 8000;
  private static final Target TARGET = new Target(0.05, 0);

  private static double[] noise(long seed) {
    return Fixtures.autoregression(seed, LENGTH, 0);
  }

  private static Assessment assess(List<Series> series, Target target) {
    return new StoppingRule(new AutoWarmup(), new AutoEstimator(), null, false)
        .with(Fixtures.constants())
        .assess(series, 0.95, target, false);
  }

  private static long cut(List<Series> series) {
    return new AutoWarmup().cut(Sample.of(series, 0).with(Fixtures.constants()));
  }

  private static long cut(EstimandAnalysis analysis, List<Series> series) {
    return ((Assessment.Valid) analysis.assess(SourceWarmupTest::assess, series, TARGET)).cut();
  }

  /** Only the positive values have a start, so the shares below the lower quartile have none. */
  @Test
  void aQuantileTakesTheCutOfItsValues() {
    double[] x = noise(2);
    Arrays.setAll(x, i -> x[i] > 0 ? x[i] + 20 * Math.exp(-i / 100.0) : x[i]);
    HistogramPool pool = new HistogramPool(BITS);
    Series series = new Series(1024);
    for (int from = 0; from < LENGTH; from += 10) {
      Histogram histogram = Fixtures.histogram(BITS, Arrays.copyOfRange(x, from, from + 10));
      Fixtures.addBlock(series, x, from, from + 10, i -> 1, i -> false);
      series.attach(histogram);
      pool.add(histogram);
    }
    assertThat(cut(new QuantileAnalysis(0.25, pool, true), List.of(series)))
        .isEqualTo(cut(List.of(series)))
        .isGreaterThan(200);
  }

  /** Both sides have the same start, so it cancels. It stands out more on the less noisy side. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDifferenceTakesTheGreaterCutOfItsSides(boolean baselineIsNoisy) {
    List<Series> quiet = withStart(noise(1), 0.1);
    List<Series> noisy = withStart(noise(2), 1);
    assertThat(cut(quiet)).isGreaterThan(cut(noisy));
    DifferenceAnalysis analysis =
        new DifferenceAnalysis(() -> baselineIsNoisy ? noisy : quiet, TARGET, 0.95, false);
    assertThat(cut(analysis, baselineIsNoisy ? quiet : noisy)).isEqualTo(cut(quiet));
  }

  private static List<Series> withStart(double[] noise, double scale) {
    double[] x = new double[LENGTH];
    Arrays.setAll(x, i -> scale * noise[i] + 20 * Math.exp(-i / 100.0));
    return List.of(Fixtures.series(x));
  }
}
