package org.mrip.controller.stats.warmup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrip.controller.stats.Fixtures;
import org.mrip.controller.stats.data.EnsembleAverage;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.interval.Spectral;

/** Checks the published rules against what {@code reference.py} computed from the raw values. */
class WarmupTest {
  private static Sample blocks(double[] values) {
    return Sample.of(List.of(Fixtures.series(values)), 0);
  }

  @Test
  void mser() {
    assertThat((double) new Mser().cut(blocks(Fixtures.waits(3, Fixtures.LENGTH, 400))))
        .isEqualTo(Fixtures.reference("mser")[0])
        .isGreaterThan(400);
  }

  /** For 9, 1, 3, 1, 3 the statistic Σ (y − ȳ)²/(n − d)² is 43.2/25, 4/16 and 2.67/9. */
  @Test
  void mserReportsHowMuchTheStatisticFalls() {
    Mser.Minimum minimum =
        Mser.minimum(EnsembleAverage.of(Fixtures.raw(new double[] {9, 1, 3, 1, 3}).series()));
    assertThat(minimum.point()).isEqualTo(1);
    assertThat(minimum.ratio()).isCloseTo(4.0 / 16 / (43.2 / 25), within(1e-12));
  }

  @Test
  void aTrendHasNoEndOfWarmup() {
    Sample trend = Fixtures.raw(IntStream.range(0, 1000).asDoubleStream().toArray());
    assertThat(new Mser().cut(trend)).isEqualTo(Warmup.NOT_OVER);
    assertThat(new Schruben().cut(trend)).isEqualTo(Warmup.NOT_OVER);
  }

  @Test
  void schrubensStatistic() {
    double[] x = Fixtures.waits(1, 200, 0);
    double density = Spectral.fit(Arrays.copyOfRange(x, 100, 200), 25, 2).density();
    assertThat(Schruben.statistic(x, density))
        .isCloseTo(Fixtures.reference("schruben")[0], within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, 4000})
  void schrubensWindowSlidesUntilItPasses(int length) {
    double[] cuts = new double[20];
    Arrays.setAll(
        cuts,
        seed -> (double) new Schruben().cut(blocks(Fixtures.autoregression(seed, length, 0.95))));
    assertThat(cuts).containsExactly(Fixtures.reference("schruben, " + length));
  }

  @Test
  void schrubensFirstCutThatPassesIsKept() {
    Schruben rule = new Schruben();
    long cut = rule.cut(blocks(Fixtures.autoregression(1, 1000, 0)));
    assertThat(rule.cut(blocks(Fixtures.autoregression(1, 16_000, 0)))).isPositive().isEqualTo(cut);
  }

  @Test
  void schrubensTestLinearisesAWeightedMean() {
    double[] cuts = new double[20];
    Arrays.setAll(
        cuts,
        seed -> {
          double[] x = Fixtures.autoregression(seed, 1000, 0.95);
          return (double)
              new Schruben()
                  .cut(Sample.of(List.of(Fixtures.series(x, i -> 1 + i % 3 * 4, i -> false)), 0));
        });
    assertThat(cuts).containsExactly(Fixtures.reference("schruben, weighted"));
  }
}
