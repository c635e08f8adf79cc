package org.mrip.controller.stats.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrip.controller.stats.Fixtures;
import org.mrip.controller.stats.data.Moments;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.data.Series;

/** Checks the estimators against what {@code reference.py} computed from the raw values. */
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
    // The reference rounds batch edges to single observations, so the blocks must be those.
    check(
        Fixtures.estimator(method).estimate(Fixtures.raw(Arrays.copyOf(WAITS, 3072)), 0.95),
        method);
  }

  @ParameterizedTest
  @ValueSource(strings = {"asap", "asap:pivot=1"})
  void asapOnANormalAutoregression(String method) {
    Interval interval =
        Fixtures.estimator(method)
            .estimate(Fixtures.raw(Fixtures.autoregression(6, 1536, 0.97)), 0.95);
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
    assertThat(new double[] {JointNormality.statistic(vectors), JointNormality.CRITICAL_VALUE})
        .containsExactly(Fixtures.reference("shapiro"), within(0.004));
  }

  @Test
  void anArmaFitWithItsCheckAndItsCovariances() {
    ArmaFit fit = ArmaFit.of(Moments.centred(Arrays.copyOf(WAITS, 400)), 2, 1);
    double[] gamma = fit.covariances(6);
    assertThat(new double[] {fit.residualVariance(), fit.ljungBoxPValue(20), gamma[0], gamma[5]})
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
    assertThat(fit.biasCorrection()).isCloseTo(c1, within(0.001));
    assertThat(fit.degreesOfFreedom()).isEqualTo(c2);
  }

  @Test
  void jackknifedCorrelations() {
    double[] x = Arrays.copyOf(WAITS, 100);
    assertThat(
            new double[] {
              BatchMeans.jackknifedCorrelation(x, 1), BatchMeans.jackknifedCorrelation(x, 10)
            })
        .containsExactly(Fixtures.reference("jackknifed"), within(1e-9));
  }

  /** These series end in each of ASAP's outcomes: classical, corrected, and with larger batches. */
  @ParameterizedTest
  @CsvSource({
    "asap,9,0",
    "asap,2,.9",
    "asap,3,.95",
    "asap,4,.97",
    "asap,5,.97",
    "asap,7,.99",
    "asap,8,.99",
    "asap:model=ar1,7,.99"
  })
  void asapChoosesItsBatchesAndModel(String method, int seed, String phi) {
    double[] x = Fixtures.autoregression(seed, 6000, Double.parseDouble(phi));
    Interval interval = Fixtures.estimator(method).estimate(Fixtures.raw(x), 0.95);
    assertThat(
            new double[] {
              interval.estimate(), interval.lower(), interval.upper(), (double) interval.used()
            })
        .containsExactly(
            Fixtures.reference(method + ", " + seed + ", " + phi),
            within(phi.equals("0") ? 1e-8 : 2e-4));
  }

  @Test
  void asapEnlargesItsBatchesOnSkewedData() {
    double[] sizes = new double[8];
    Arrays.setAll(
        sizes,
        seed -> {
          Interval interval =
              Fixtures.estimator("asap")
                  .estimate(Fixtures.raw(Fixtures.waits(seed, 6000, 0)), 0.95);
          return interval == null ? 0 : Double.parseDouble(interval.details().get("batchSize"));
        });
    assertThat(sizes).containsExactly(Fixtures.reference("asap, batch sizes"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"batch-means", "batch-means:gap=0.25"})
  void batchMeansWaitsForTwoPassesOfItsTest(String method) {
    double[] lengths = new double[12];
    Arrays.setAll(
        lengths,
        seed -> {
          double[] x = Fixtures.autoregression(seed, 20_000, 0.93);
          Estimator estimator = Fixtures.estimator(method);
          return IntStream.iterate(500, n -> n <= x.length, n -> n + 500)
              .filter(n -> estimator.estimate(Fixtures.raw(Arrays.copyOf(x, n)), 0.95) != null)
              .findFirst()
              .orElse(0);
        });
    assertThat(lengths).containsExactly(Fixtures.reference(method + ", first interval"));
  }

  @Test
  void theAdaptiveSpectralMethodChoosesItsDegree() {
    double[] degrees = new double[30];
    Arrays.setAll(
        degrees,
        seed ->
            Double.parseDouble(
                Fixtures.estimator("spectral:degree=adaptive")
                    .estimate(Fixtures.raw(Fixtures.autoregression(seed, 200, 0.5)), 0.95)
                    .details()
                    .get("degree")));
    assertThat(degrees)
        .containsExactly(Fixtures.reference("spectral, degrees"))
        .contains(0, 1, 2, 3);
  }

  @ParameterizedTest
  @CsvSource({
    "lbatch,3072,.9",
    "abatch,3072,.9",
    "arma,400,-.5",
    "arma,400,.8",
    "arma,200,0",
    "sts-max,200,.5",
    "sts-sum,200,.5",
    "overlapping,200,.5",
    "tukey,200,.5"
  })
  void onSingleObservationsOfAnAutoregression(String method, int length, String phi) {
    double[] x = Fixtures.autoregression(9, length, Double.parseDouble(phi));
    check(Fixtures.estimator(method).estimate(Fixtures.raw(x), 0.95), method + ", " + phi);
  }

  /** The coefficients lie outside (−1, 1), where only Durbin's recursion can reach. */
  @Test
  void aThirdOrderAutoregressionIsFitted() {
    double[] x = Fixtures.autoregression(10, 400, 0.9);
    for (int pass = 0; pass < 2; pass++) {
      Arrays.setAll(x, t -> x[t] + (t > 0 ? 0.7 * x[t - 1] : 0));
    }
    double[] phi = Fixtures.reference("arma(3, 0)");
    assertThat(ArmaFit.of(Moments.centred(x), 3, 0))
        .hasToString(
            String.format(Locale.ROOT, "ARMA(3, 0) phi %.3f %.3f %.3f", phi[0], phi[1], phi[2]));
  }

  @ParameterizedTest
  @ValueSource(strings = {"aligned", "dropped"})
  void weightedCyclesOfTwoEngines(String lastCycle) {
    List<Series> engines =
        Stream.of(WAITS, Fixtures.waits(2, 3200, 0))
            .map(
                x ->
                    Fixtures.series(x, i -> 0.5 + x[i], i -> x[i] == 0 && i % 5 == 0 && i < 12_700))
            .toList();
    Interval interval =
        Fixtures.estimator("regenerative:last-cycle=" + lastCycle)
            .estimate(Sample.of(engines, 0), 0.95);
    assertThat(
            new double[] {
              interval.estimate(),
              interval.lower(),
              interval.upper(),
              Double.parseDouble(interval.details().get("cycles"))
            })
        .containsExactly(Fixtures.reference("regenerative, weighted, " + lastCycle), within(1e-7));
  }
}
