package org.mrip.controller.stats.estimand;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrip.controller.stats.Fixtures;
import org.mrip.controller.stats.data.Histogram;
import org.mrip.controller.stats.data.HistogramPool;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.stats.interval.Interval;
import org.mrip.controller.stats.stopping.Assessment;
import org.mrip.controller.stats.stopping.GuardFailure;
import org.mrip.controller.stats.stopping.Target;

/** On the numbers 1 to 1,000 the p-quantile is ⌈1,000 p⌉, which gives the expected values. */
class QuantileAnalysisTest {
  private static final int BITS = 10;
  private static final Target TARGET = new Target(0.05, 0);
  private static final double[] RISING = IntStream.rangeClosed(1, 1000).asDoubleStream().toArray();

  private final HistogramPool pool = new HistogramPool(BITS);
  private final List<Sample> assessed = new ArrayList<>();

  private List<Series> blocksOfTen(double[] x) {
    Series series = new Series(1024);
    for (int from = 0; from < x.length; from += 10) {
      Histogram histogram = Fixtures.histogram(BITS, Arrays.copyOfRange(x, from, from + 10));
      Fixtures.addBlock(series, x, from, from + 10, i -> 1, i -> false);
      series.attach(histogram);
      pool.add(histogram);
    }
    return List.of(series);
  }

  /** Stands for a stopping rule that finds this half-width and warm-up. */
  private EstimandAnalysis.MeanAssessor finding(double halfWidth, long cut) {
    return (series, target) -> {
      Sample sample = Sample.of(series, cut);
      assessed.add(sample);
      return sample.variance() == 0
          ? new Assessment.Constant(sample.mean(), 0)
          : new Assessment.Valid(
              Interval.around(sample.mean(), halfWidth, sample.count()), cut, true);
    };
  }

  private static Assessment valid(
      double estimate, double lower, double upper, long used, long cut) {
    return new Assessment.Valid(new Interval(estimate, lower, upper, used, Map.of()), cut, true);
  }

  /** The guard multiplies h by 1 + min(0.08, h/0.25). */
  @ParameterizedTest
  @CsvSource({
    "0.75,0.0505,false,700,801",
    "0.75,0.0505,true,696,805",
    "0.25,0.0505,true,196,305",
    "0.75,0.0149,true,735,766",
    "0.75,0.2005,false,550,951"
  })
  void theIntervalRunsBetweenTheQuantilesAtPMinusAndPlusH(
      double p, double h, boolean guarded, double lower, double upper) {
    QuantileAnalysis analysis = new QuantileAnalysis(p, pool, guarded);
    assertThat(analysis.assess(finding(h, 0), blocksOfTen(RISING), TARGET))
        .isEqualTo(valid(1000 * p, lower, upper, 1000, 0));
    assertThat(analysis.isAtResolutionLimit()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"0.175,true", "0.5,false"})
  void aHalfWidthOfTwiceTheLimitNeedsFourTimesTheData(double h, boolean guarded) {
    Assessment.Rejected rejected =
        (Assessment.Rejected)
            new QuantileAnalysis(0.75, pool, guarded)
                .assess(finding(h, 0), blocksOfTen(RISING), TARGET);
    assertThat(rejected.mean()).isEqualTo(750);
    assertThat(rejected.failure().progress()).isCloseTo(0.25, within(1e-9));
  }

  /** The values are 30% 1s, 50% 2s and 20% 3s, so for the median a 2 counts as 0.4 below. */
  @Test
  void tiesWithTheQuantileCountInPart() {
    double[] x = {1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3};
    assertThat(
            new QuantileAnalysis(0.5, pool, true).assess(finding(0.1, 0), blocksOfTen(x), TARGET))
        .isEqualTo(valid(2, 2, 2, 20, 0));
    Sample shares = assessed.get(0);
    assertThat(shares.series().get(0).mean(0)).isCloseTo(0.6, within(1e-12));
    assertThat(shares.mean()).isCloseTo(0.5, within(1e-12));
    assertThat(shares.variance()).isCloseTo(0.3 + 0.5 * 0.4 * 0.4 - 0.25, within(1e-12));
  }

  /** A cut of 200 leaves 0.375 below the old median, which is 0.125 from p. */
  @ParameterizedTest
  @CsvSource({"0.2005,2,440,761", "0.3005,1,360,841"})
  void theSharesAreRecomputedIfTheWarmupMovesThemByHalfOfH(
      double h, int assessments, double lower, double upper) {
    assertThat(
            new QuantileAnalysis(0.5, pool, false)
                .assess(finding(h, 200), blocksOfTen(RISING), TARGET))
        .isEqualTo(valid(600, lower, upper, 800, 200));
    assertThat(assessed).hasSize(assessments);
  }

  @Test
  void aRejectionReportsTheQuantileOfAllData() {
    GuardFailure failure = new GuardFailure(GuardFailure.Cause.WARMUP, 0, "a stub");
    QuantileAnalysis analysis = new QuantileAnalysis(0.5, pool, true);
    EstimandAnalysis.MeanAssessor rejecting =
        (series, target) -> new Assessment.Rejected(0.5, 7, failure);
    assertThat(analysis.assess(rejecting, List.of(), TARGET)).isEqualTo(new Assessment.Empty());
    assertThat(analysis.assess(rejecting, blocksOfTen(RISING), TARGET))
        .isEqualTo(new Assessment.Rejected(500, 0, failure));
  }

  /** Buckets above 1,024 are 1 wide. Each holds 100 of these values, none of them on an edge. */
  @ParameterizedTest
  @CsvSource({"0.06,0.9,true", "0.06,1,false", "0.11,0.9,false"})
  void anIntervalOfTwoBucketsIsAtTheLimitIfABucketIsWiderThanTheTarget(
      double h, double target, boolean atLimit) {
    QuantileAnalysis analysis = new QuantileAnalysis(0.5, pool, false);
    analysis.assess(
        finding(h, 0),
        blocksOfTen(Arrays.stream(RISING).map(x -> 1024 + (x - 0.5) / 100).toArray()),
        new Target(0, target));
    assertThat(analysis.isAtResolutionLimit()).isEqualTo(atLimit);
  }

  @Test
  void valuesWithinOneBucketGetItsEdges() {
    QuantileAnalysis analysis = new QuantileAnalysis(0.5, pool, true);
    double[] x = IntStream.range(0, 20).mapToDouble(i -> i < 10 ? 1024.125 : 1024.375).toArray();
    assertThat(analysis.assess(finding(0.01, 0), blocksOfTen(x), TARGET))
        .isEqualTo(valid(1024.25, 1024, 1025, 20, 0));
    assertThat(analysis.isAtResolutionLimit()).isTrue();
  }

  @Test
  void equalValuesAreConstant() {
    double[] x = DoubleStream.generate(() -> 0.1).limit(20).toArray();
    assertThat(
            new QuantileAnalysis(0.5, pool, true).assess(finding(0.01, 0), blocksOfTen(x), TARGET))
        .isEqualTo(new Assessment.Constant(0.1, 0));
  }

  @Test
  void aBlockWithNoWeightChangesNothing() {
    List<Series> series = blocksOfTen(RISING);
    series.get(0).add(10, 0, 0, 0, null);
    assertThat(new QuantileAnalysis(0.75, pool, false).assess(finding(0.0505, 0), series, TARGET))
        .isEqualTo(valid(750, 700, 801, 1010, 0));
    assertThat(assessed.get(0).mean()).isCloseTo(0.75, within(1e-12));
  }
}
