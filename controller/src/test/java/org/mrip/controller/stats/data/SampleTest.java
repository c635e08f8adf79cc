package org.mrip.controller.stats.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mrip.controller.stats.Fixtures;

class SampleTest {
  private static final List<Series> ENGINES =
      Stream.of(Fixtures.waits(1, Fixtures.LENGTH, 0), Fixtures.waits(2, 3200, 0))
          .map(x -> Fixtures.series(x, i -> 0.5 + x[i], i -> false))
          .toList();

  /** The expected values are from {@code reference.py}, on the raw values. */
  @Test
  void twoWeightedEnginesAfterAWarmup() {
    Sample sample = Sample.of(ENGINES, 0).after(160);
    assertThat(sample.engineCounts()).containsExactly(12_640, 3040);
    assertThat(
            new double[] {
              sample.mean(),
              sample.variance(),
              sample.meanWeight(),
              sample.typicalRunLength(),
              sample.shorterRange(),
              sample.weightedDeviation(1),
              sample.batchMeans(10)[8],
              sample.spacedBatchMeans(10, 1)[8]
            })
        .containsExactly(Fixtures.reference("sample"), within(1e-9));
  }

  /** The expected values are from {@code reference.py}, on the raw values. */
  @Test
  void diagnostics() {
    Diagnostics plots = Diagnostics.of(ENGINES, 512);
    assertThat(
            new long[] {
              plots.step(),
              plots.ensembleAverage().size(),
              plots.batches(),
              plots.batchSize(),
              plots.correlations().size()
            })
        .containsExactly(64, 200, 256, 58, 20);
    assertThat(
            new double[] {
              plots.ensembleAverage().get(3),
              plots.ensembleAverage().get(199),
              plots.engineMeans().get(1)
            })
        .containsExactly(Fixtures.reference("diagnostics"), within(1e-9));
  }

  @Test
  void aVarianceEstimateNeeds16BlocksThatVary() {
    assertThat(Fixtures.raw(Fixtures.waits(1, 16, 3)).canEstimateVariance()).isTrue();
    assertThat(Fixtures.raw(Fixtures.waits(1, 15, 3)).canEstimateVariance()).isFalse();
    assertThat(Fixtures.raw(new double[16]).canEstimateVariance()).isFalse();
  }

  /** The expected values are worked by hand. Cycles start at the zeros. */
  @Test
  void cyclesAreSummedFromTheFirstRegenerationPointOfEachBlock() {
    double[] x = {9, 0, 1, 0, 2, 3, 4, 5, 6, 0, 7, 0};
    Series series = new Series(4);
    IntStream.of(0, 4, 8)
        .forEach(from -> Fixtures.addBlock(series, x, from, from + 4, i -> 2, i -> x[i] == 0));
    CycleSums sums = new CycleSums(List.of(series), 1);
    sums.add(series, Long.MAX_VALUE);
    assertThat(sums.weights()).containsExactly(16, 4);
    assertThat(sums.sums()).containsExactly(2 * (21 - 8), 2 * (7 - 2));
    assertThat(sums.cycles()).isEqualTo(3);
    assertThat(sums.observations()).isEqualTo(10);
  }

  /** Independent values of variance 1 would give means of 16 with a standard deviation of 1/4. */
  @Test
  void valuesCancelIfBatchMeansHaveATenthOfTheExpectedDeviation() {
    Sample sample = Fixtures.raw(IntStream.range(0, 32).mapToDouble(i -> i % 2 * 2).toArray());
    assertThat(sample.valuesCancel(new double[] {-0.024, 0.024})).isTrue();
    assertThat(sample.valuesCancel(new double[] {-0.026, 0.026})).isFalse();
  }

  @Test
  void aCycleMayStartInABlockWithNoWeight() {
    Series series =
        Fixtures.series(new double[] {0, 1, 2, 0}, i -> i == 0 ? 0 : 1, i -> i % 3 == 0);
    CycleSums sums = new CycleSums(List.of(series), 0);
    sums.add(series, Long.MAX_VALUE);
    assertThat(sums.observations()).isEqualTo(3);
  }
}
