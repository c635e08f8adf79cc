package org.mrip.controller.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrip.controller.stats.data.Moments;
import org.mrip.controller.stats.data.Proportion;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.interval.ArmaFit;
import org.mrip.controller.stats.interval.BatchMeans;
import org.mrip.controller.stats.interval.Interval;
import org.mrip.controller.stats.interval.JointNormality;
import org.mrip.controller.stats.interval.Spectral;
import org.mrip.controller.stats.warmup.Mser;
import org.mrip.controller.stats.warmup.Schruben;

/** Checks the statistics against what {@code reference.py} computed from the raw values. */
class ReferenceValuesTest {
  private static final double[] WAITS = Fixtures.waits(1, Fixtures.LENGTH, 0);

  private static void check(Interval interval, String reference) {
    assertThat(new double[] {interval.estimate(), interval.lower(), interval.upper()})
        .containsExactly(
            Fixtures.reference(reference), within(reference.matches("a(rma|sap).*") ? 1e-4 : 1e-7));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "batch-means",
        "spectral",
        "spectral:points=50,degree=3",
        "regenerative",
        "batch-means:batches=10",
        "batch-means:batches=20,gap=0.25",
        "spectral:degree=adaptive",
        "regenerative:interval=fieller",
        "regenerative:interval=jackknife",
        "regenerative:last-cycle=dropped",
        "regenerative:last-cycle=completed",
        "overlapping",
        "tukey",
        "tukey:lags=160",
        "sts-sum",
        "sts-max",
        "arma",
        "arma:q=0"
      })
  void oneEngine(String method) {
    check(Fixtures.follow(method, i -> WAITS[i] == 0, WAITS), method);
  }

  @ParameterizedTest
  @ValueSource(strings = {"batch-means", "spectral", "replication"})
  void twoEnginesOfUnequalLength(String method) {
    check(
        Fixtures.follow(method, i -> false, WAITS, Fixtures.waits(2, 3200, 0)),
        method + ", two engines");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lbatch", "abatch"})
  void fishmanAndYarberry(String method) {
    // At this length every review's batches are whole blocks, or as near as the reference makes
    // them.
    check(
        Fixtures.estimator(method).estimate(Fixtures.raw(Arrays.copyOf(WAITS, 3072)), 0.95),
        method);
  }

  @ParameterizedTest
  @ValueSource(strings = {"asap", "asap:pivot=1"})
  void asapOnANormalAutoregression(String method) {
    Interval interval =
        Fixtures.estimator(method).estimate(Fixtures.raw(Fixtures.autoregression(6, 1536)), 0.95);
    assertThat(interval.details().get("model")).startsWith("ARMA");
    check(interval, method);
  }

  @Test
  void theMultivariateShapiroWilkStatisticAndItsCriticalValue() {
    double[][] vectors =
        IntStream.range(0, 16)
            .mapToObj(i -> Arrays.copyOfRange(WAITS, 4 * i, 4 * i + 4))
            .toArray(double[][]::new);
    // SciPy has Royston's coefficients, which differ from the table in the third digit.
    assertThat(new double[] {JointNormality.statistic(vectors), JointNormality.CRITICAL})
        .containsExactly(Fixtures.reference("shapiro"), within(0.004));
  }

  @Test
  void anArmaFitWithItsCheckAndItsCovariances() {
    ArmaFit fit = ArmaFit.of(Moments.centred(Arrays.copyOf(WAITS, 400)), 2, 1);
    double[] gamma = fit.covariances(6);
    assertThat(new double[] {fit.shockVariance(), fit.ljungBox(20), gamma[0], gamma[5]})
        .containsExactly(Fixtures.reference("arma(2, 1)"), within(2e-3));
  }

  /** The values are those that Heidelberger and Welch print. */
  @ParameterizedTest
  @CsvSource({
    "25,1,.948,18",
    "25,2,.882,7",
    "25,3,.784,3",
    "50,1,.974,37",
    "50,2,.941,16",
    "50,3,.895,8"
  })
  void spectralConstants(int points, int degree, double c1, long c2) {
    Spectral.Fit fit = Spectral.fit(Arrays.copyOf(WAITS, 200), points, degree);
    assertThat(fit.bias()).isCloseTo(c1, within(0.001));
    assertThat(fit.degreesOfFreedom()).isEqualTo(c2);
  }

  @Test
  void mser() {
    Sample whole = Sample.of(List.of(Fixtures.series(Fixtures.waits(3, Fixtures.LENGTH, 400))), 0);
    assertThat((double) new Mser().cut(whole))
        .isEqualTo(Fixtures.reference("mser")[0])
        .isGreaterThan(400);
  }

  @Test
  void schrubensStatistic() {
    double density = Spectral.fit(Arrays.copyOfRange(WAITS, 100, 200), 25, 2).density();
    assertThat(Schruben.statistic(Arrays.copyOf(WAITS, 200), density))
        .isCloseTo(Fixtures.reference("schruben")[0], within(1e-9));
  }

  @Test
  void jackknifedCorrelations() {
    double[] x = Arrays.copyOf(WAITS, 100);
    assertThat(new double[] {BatchMeans.jackknifed(x, 1), BatchMeans.jackknifed(x, 10)})
        .containsExactly(Fixtures.reference("jackknifed"), within(1e-9));
  }

  /** From SciPy: binomtest(1900, 2000).proportion_ci(). */
  @Test
  void theIntervalOfAProportion() {
    assertThat(new Proportion(1900, 2000).lower()).isCloseTo(0.9395182779, within(1e-8));
    assertThat(new Proportion(1900, 2000).upper()).isCloseTo(0.9591357323, within(1e-8));
    assertThat(new Proportion(10, 10).upper()).isEqualTo(1);
  }
}
