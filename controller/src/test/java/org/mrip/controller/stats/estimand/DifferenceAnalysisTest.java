package org.mrip.controller.stats.estimand;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrip.controller.stats.Fixtures;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.stats.interval.Interval;
import org.mrip.controller.stats.stopping.Assessment;
import org.mrip.controller.stats.stopping.Target;

/** The expected values are worked by hand. A stub stands for the stopping rule. */
class DifferenceAnalysisTest {
  private static final Target TARGET = new Target(0.05, 0);

  private final List<Sample> assessed = new ArrayList<>();

  private static List<Series> raw(double... values) {
    return Fixtures.raw(values).series();
  }

  private static DifferenceAnalysis against(
      List<Series> baseline, Target margin, boolean independent) {
    return new DifferenceAnalysis(() -> baseline, margin, 0.95, independent);
  }

  private EstimandAnalysis.MeanAssessor finding(double halfWidth, long cut) {
    return (series, target) -> {
      Sample sample = Sample.of(series, cut);
      assessed.add(sample);
      return new Assessment.Valid(
          Interval.around(sample.mean(), halfWidth, sample.count()), cut, true);
    };
  }

  /** The margin is a quarter of the baseline's mean of 8. */
  @ParameterizedTest
  @CsvSource({
    "1,1,within-margin",
    "-1,1,within-margin",
    "1.5,1,higher",
    "-1.5,1,lower",
    "1.5,1.5,undecided",
    "-1.5,1.5,undecided",
    "0,3,undecided"
  })
  void theVerdictComparesTheIntervalWithTheMarginAndThenWithZero(
      double difference, double halfWidth, String verdict) {
    Assessment.Valid valid =
        (Assessment.Valid)
            against(raw(7, 9), new Target(0.25, 0), false)
                .assess(finding(halfWidth, 0), raw(9 + difference, 7 + difference), TARGET);
    assertThat(valid.interval().estimate()).isEqualTo(difference);
    assertThat(valid.interval().details()).containsEntry("verdict", verdict);
  }

  @Test
  void theTargetFollowsTheMarginOfTheBaselineAfterTheWarmup() {
    DifferenceAnalysis analysis = against(raw(40, 10, 10), new Target(0.25, 0), false);
    analysis.assess(finding(1, 1), raw(1, 2, 3), TARGET);
    assertThat(analysis.target(TARGET)).isEqualTo(new Target(0.05, 0.4 * 5));
    analysis.assess(finding(1, 1), raw(1, 2, 3), TARGET);
    assertThat(analysis.target(TARGET)).isEqualTo(new Target(0.05, 0.4 * 2.5));
    assertThat(analysis.target(new Target(0.9, 3))).isEqualTo(new Target(0.4, 3));
  }

  /**
   * The baseline has the mean 5 and the residuals (2 − 5) × 2/4 and (6 − 5) × 6/4. The other has
   * the mean 11 and the residuals (10 − 11) × 12/8 and (14 − 11) × 4/8. So the pairs are 6 ± 0.
   * With 9 and 17 in place of 10 and 14, the other's residuals double, and the pairs are 6 ∓ 1.5.
   */
  @ParameterizedTest
  @CsvSource({"10,14,false,6,0", "9,17,false,4.5,2.25", "9,17,true,4.5,9"})
  void eachSideIsLinearisedAboutItsOwnWeightedMean(
      double first, double second, boolean independent, double firstPair, double variance) {
    Series baseline = new Series(2);
    baseline.add(4, 2, 2, 0, null);
    baseline.add(4, 6, 6, 0, null);
    Series other = new Series(2);
    other.add(4, 12, first, 0, null);
    other.add(4, 4, second, 0, null);
    against(List.of(baseline), TARGET, independent).assess(finding(1, 0), List.of(other), TARGET);
    Sample pairs = assessed.get(0);
    assertThat(pairs.mean()).isEqualTo(6);
    assertThat(pairs.series().get(0).mean(0)).isEqualTo(firstPair);
    assertThat(pairs.variance()).isEqualTo(variance);
  }

  @Test
  void onlyBlocksThatBothSidesHaveArePaired() {
    List<Series> baseline = List.of(raw(1, 2).get(0), new Series(2));
    against(baseline, TARGET, false)
        .assess(finding(1, 0), List.of(raw(3, 4, 5).get(0), raw(6).get(0)), TARGET);
    assertThat(assessed.get(0).engineCounts()).containsExactly(2);
    assertThat(against(List.of(new Series(2)), TARGET, false).assess(finding(1, 0), raw(1), TARGET))
        .isEqualTo(new Assessment.Empty());
  }

  /** The baseline's own half-width is about 1.96 / √(12 × 1,000) = 0.018. */
  @Test
  void identicalRunsAreAcceptedOnceTheBaselineIsKnownToTheMargin() {
    List<Series> same = raw(new SplittableRandom(1).doubles(1000).toArray());
    Assessment constant = new Assessment.Constant(0, 10);
    assertThat(
            against(same, new Target(0, 0.01), true)
                .assess((pairs, target) -> constant, same, TARGET))
        .isEqualTo(constant);
    Assessment.Valid valid =
        (Assessment.Valid)
            against(same, new Target(0, 0.03), true)
                .assess((pairs, target) -> constant, same, TARGET);
    // Uniform values have E[x²]/E[x] = 2/3, and −ln(0.05)/1000 × 2/3 = 0.002.
    assertThat(valid.interval().halfWidth()).isBetween(0.0019, 0.0021);
    assertThat(valid.interval().used()).isEqualTo(990);
    assertThat(valid.interval().details()).containsEntry("verdict", "within-margin");
  }
}
