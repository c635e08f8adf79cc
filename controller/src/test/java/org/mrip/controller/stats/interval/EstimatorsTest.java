package org.mrip.controller.stats.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrip.controller.stats.Fixtures;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.text.BadInput;

/** When each method first gives an interval and what it asks for next, as its Javadoc says. */
class EstimatorsTest {
  private static final double[] NOISE = Fixtures.autoregression(1, 4000, 0);

  private static Sample first(int count) {
    return Fixtures.raw(Arrays.copyOf(NOISE, count));
  }

  private static Sample marked(int count, IntPredicate regenerates) {
    return Sample.of(List.of(Fixtures.series(Arrays.copyOf(NOISE, count), regenerates)), 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "auto;16;16",
        "batch-means:batches=10;10;10",
        "batch-means:batches=10,gap=0.5;30;20",
        "batch-means:batches=10,gap=0.25;40;32",
        "spectral;100;100",
        "overlapping;60;60",
        "tukey;30;30",
        "tukey:lags=8;16;16",
        "arma;100;100",
        "sts-sum;60;60",
        "sts-sum:batches=1;6;6",
        "sts-max;60;60",
        "lbatch;1536;1536",
        "asap;1536;1504"
      })
  void theSmallestSampleThatGetsAnInterval(String method, int count, long used) {
    assertThat(Fixtures.estimator(method).estimate(first(count - 1), 0.95)).isNull();
    assertThat(Fixtures.estimator(method).estimate(first(count), 0.95).used()).isEqualTo(used);
  }

  /** Steiger and Wilson's rule is n (H/H*)². ASAP adds the 2 batches of 96 that it drops. */
  @ParameterizedTest
  @CsvSource({"lbatch,1536", "abatch,1536", "asap,1504"})
  void halfTheWidthTakesFourTimesTheSample(String method, long used) {
    Estimator estimator = Fixtures.estimator(method);
    Interval interval = Interval.around(5, 2, used);
    assertThat(estimator.nextSize(first(100), null, 1)).isEqualTo(1536);
    assertThat(estimator.nextSize(first(1536), interval, 1)).isEqualTo(4 * 1536);
    assertThat(estimator.nextSize(first(1536), interval, 2)).isZero();
  }

  @Test
  void fourMethodsHandleTheWarmupThemselves() {
    assertThat(Method.values())
        .filteredOn(method -> method.create(Map.of()).handlesWarmup())
        .containsExactly(Method.REGENERATIVE, Method.ASAP, Method.LBATCH, Method.ABATCH);
  }

  @Test
  void anUnknownSettingIsRefusedWithTheKnownOnes() {
    assertThatThrownBy(() -> Fixtures.estimator("spectral:point=30"))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("spectral", "\"point\"", "points", "degree");
  }

  @Test
  void theRegenerativeMethodNeeds100CyclesIn10Groups() {
    Estimator estimator = Fixtures.estimator("regenerative");
    assertThat(estimator.estimate(marked(200, i -> false), 0.95)).isNull();
    assertThat(estimator.reasonForNoInterval()).contains("regenerate()");
    assertThat(estimator.estimate(marked(200, i -> i == 0), 0.95)).isNull();
    assertThat(estimator.reasonForNoInterval()).contains("more regeneration cycles");
    assertThat(estimator.estimate(marked(200, i -> i % 2 == 0), 0.95)).isNull();
    assertThat(estimator.estimate(marked(201, i -> i % 2 == 0), 0.95).used()).isEqualTo(200);

    Series blocks = new Series(16);
    for (int groups = 0; groups <= 10; groups++) {
      Fixtures.addBlock(blocks, NOISE, 20 * groups, 20 * groups + 20, i -> 1, i -> true);
      assertThat(estimator.estimate(Sample.of(List.of(blocks), 0), 0.95) != null)
          .isEqualTo(groups == 10);
    }
  }

  @Test
  void theCompletedRuleWaitsForTheCycleThatWasInProgress() {
    IntPredicate regenerates = i -> i < 300 || i >= 400;
    Estimator estimator = Fixtures.estimator("regenerative:last-cycle=completed");
    assertThat(estimator.estimate(marked(200, regenerates), 0.95)).isNull();
    assertThat(estimator.estimate(marked(350, regenerates), 0.95).used()).isEqualTo(200);
    assertThat(estimator.estimate(marked(390, regenerates), 0.95).used()).isEqualTo(200);
    assertThat(estimator.estimate(marked(500, regenerates), 0.95).used()).isEqualTo(400);
    // An engine that has ended is not waited for.
    assertThat(estimator.estimate(marked(500, regenerates), 0.95).used()).isEqualTo(499);
  }

  /** The mean cycle length is within t standard errors of 0, so Fieller's set is unbounded. */
  @Test
  void oneVeryLongCycleLeavesNoFiellerInterval() {
    Sample sample = marked(1000, i -> i < 120 || i == 999);
    assertThat(Fixtures.estimator("regenerative").estimate(sample, 0.95)).isNotNull();
    assertThat(Fixtures.estimator("regenerative:interval=fieller").estimate(sample, 0.95)).isNull();
  }

  @Test
  void wideningExtendsEachSideAndThenMultipliesIt() {
    Interval skewed = new Interval(10, 9, 14, 7, Map.of());
    assertThat(skewed.halfWidth()).isEqualTo(4);
    assertThat(skewed.widened(2, 1.5)).isEqualTo(new Interval(10, 7, 16, 7, Map.of()));
    assertThat(skewed.widened(0, 2)).isEqualTo(new Interval(10, 8, 18, 7, Map.of()));
  }

  @Test
  void batchSizesAndLagsAreWholeBlocks() {
    Sample blocksOfFour = marked(4000, i -> false);
    assertThat(Fixtures.estimator("tukey:lags=41").estimate(blocksOfFour, 0.95).details())
        .containsEntry("lags", "40");
    // Batches of 16 alternating values all have the mean 0, and pass at once.
    Series alternating =
        Fixtures.series(IntStream.range(0, 4000).mapToDouble(i -> i % 2).toArray());
    assertThat(
            Fixtures.estimator("asap").estimate(Sample.of(List.of(alternating), 0), 0.95).details())
        .containsEntry("batchSize", "16")
        .containsEntry("model", "independent");
  }
}
