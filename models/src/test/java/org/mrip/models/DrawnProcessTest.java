package org.mrip.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Checks the exact answers of drawn processes against simulation and closed forms. No test here may
 * apply a stopping rule to one, because some are held out for judging that rule.
 */
class DrawnProcessTest {
  private static final double SHORT_TIME_SCALE = 6;
  private static final int BATCHES = 1000;
  private static final int TIME_SCALES_PER_BATCH = 80;

  @ParameterizedTest
  @CsvSource({
    "AUTOREGRESSIONS, ', normal'",
    "AUTOREGRESSIONS, lognormal",
    "AUTOREGRESSIONS, binary",
    "MARKOV_CHAIN, noise none",
    "MODULATED_NOISE, noise normal",
    "MODULATED_NOISE, noise exponential",
    "MODULATED_NOISE, noise binary",
    "BIRTH_DEATH, 'sources, observed as state'",
    "BIRTH_DEATH, 'sources, observed as noisy'",
    "BIRTH_DEATH, 'sources, observed as threshold'",
    "BIRTH_DEATH, 'servers, observed as state'",
    "BIRTH_DEATH, 'servers, observed as noisy'",
    "BIRTH_DEATH, 'servers, observed as threshold'",
    "BIRTH_DEATH, 'places, observed as state'",
    "BIRTH_DEATH, 'places, observed as noisy'",
    "BIRTH_DEATH, 'places, observed as threshold'",
    "QUEUE, with fixed",
    "QUEUE, with exponential",
    "QUEUE, with erlang",
    "QUEUE, with hyperexponential"
  })
  void aLongRunAgreesWithTheory(DrawnProcess.Family family, String form) {
    // A queue's time scale fixes its load, so each of these has a time scale of its own.
    for (int i = 0; i < 3; i++) {
      double timeScale = SHORT_TIME_SCALE + 2 * i;
      TestProcess process =
          matching(form, draws -> family.draw(timeScale, draws))
              .filter(candidate -> candidate.timeScale() < 20)
              .skip(i)
              .findFirst()
              .orElseThrow();
      assertAgreesWithBatchMeans(process, 31L * form.hashCode() + i);
    }
  }

  /**
   * A chain that leaves its states with probabilities a and b has the correlation λᵏ at lag k, with
   * λ = 1 − a − b. The sum of that geometric series gives the variance constant Var f × (1 + λ)/(1
   * − λ), which is Var f × (2τ − 1) for τ = 1/(1 − λ). For values 0 and 1, Var f = mean (1 − mean).
   */
  @Test
  void aTwoStateChainHasItsClosedForm() {
    TestProcess chain =
        matching("on 2 states", draws -> new MarkovChain(50, false, draws))
            .filter(candidate -> firstValues(candidate)[0] == 0)
            .findFirst()
            .orElseThrow();
    double mean = chain.mean();
    assertThat(chain.timeScale()).isCloseTo(50, withinPercentage(1e-7));
    assertThat(chain.varianceConstant())
        .isCloseTo(mean * (1 - mean) * (2 * 50 - 1), withinPercentage(1e-7));
  }

  /**
   * In Ehrenfest's urn each step picks one of N sources and turns it on with probability p, or else
   * off. The number that are on is binomial, with variance Np(1 − p), and its expected distance
   * from Np shrinks by λ = 1 − 1/N in a step (Kac 1947, "Random walk and the theory of Brownian
   * motion", has the symmetric case). So the time scale is N, and the variance constant Np(1 −
   * p)(2N − 1).
   */
  @ParameterizedTest
  @CsvSource({"5", "100", "5000"})
  void ehrenfestsUrnHasItsClosedForm(int n) {
    TestProcess urn =
        matching("sources, observed as state", draws -> new BirthDeath(n, draws))
            .findFirst()
            .orElseThrow();
    double p = urn.mean() / n;
    assertThat(urn.timeScale()).isCloseTo(n, withinPercentage(1e-6));
    assertThat(urn.varianceConstant())
        .isCloseTo(n * p * (1 - p) * (2 * n - 1), withinPercentage(1e-6));
  }

  /**
   * The wait has the mean ρ/(1 − ρ) and the variance constant ρ(2 + 5ρ − 4ρ² + ρ³)/(1 − ρ)⁴ (Daley
   * 1968, "The serial correlation coefficients of waiting times in a stationary single server
   * queue"). The load ρ = 0.9 has the time scale 2(1 + ρ²)/(1 − ρ)² = 362.
   */
  @Test
  void mm1HasDaleysVarianceConstant() {
    TestProcess queue =
        matching("with exponential", draws -> new PoissonQueue(362, draws))
            .findFirst()
            .orElseThrow();
    assertThat(queue.timeScale()).isCloseTo(362, withinPercentage(1e-7));
    assertThat(queue.mean()).isCloseTo(9, withinPercentage(1e-7));
    assertThat(queue.varianceConstant()).isCloseTo(35_901, withinPercentage(1e-7));
  }

  @Test
  void eachNumberGivesOneProcessWithATargetThatFitsItsTimeScale() {
    List<Long> numbers =
        LongStream.concat(LongStream.rangeClosed(1, 300), LongStream.rangeClosed(1001, 1100))
            .boxed()
            .toList();
    DescriptiveStatistics timeScales = new DescriptiveStatistics();
    for (long number : numbers) {
      DrawnProcess drawn = DrawnProcess.of(number);
      TestProcess process = drawn.process();
      String name = "process " + number;
      assertThat(fingerprint(drawn))
          .as(name)
          .allMatch(Double::isFinite)
          .isEqualTo(fingerprint(DrawnProcess.of(number)));
      assertThat(drawn.precision()).as(name).isPositive().isLessThanOrEqualTo(0.4);

      double halfWidth = drawn.precision() * process.mean();
      long idealRun =
          Math.round(process.varianceConstant() * Math.pow(1.959963984540054 / halfWidth, 2));
      assertThat(idealRun).as(name).isGreaterThanOrEqualTo(5000);
      if (idealRun > 5000) {
        assertThat(idealRun / process.timeScale()).as(name).isBetween(30.0, 200.0);
      }
      timeScales.addValue(process.timeScale());
    }
    // If their logarithms were uniform from 5 to 5,000, these would be 7, 158 and 3,540.
    assertThat(timeScales.getPercentile(5)).isBetween(4.0, 15.0);
    assertThat(timeScales.getPercentile(50)).isBetween(80.0, 320.0);
    assertThat(timeScales.getPercentile(95)).isBetween(2500.0, 6000.0);
  }

  /** Allows 4 standard errors for each estimate, after a warm-up of one batch. */
  private static void assertAgreesWithBatchMeans(TestProcess process, long seed) {
    int size = (int) (TIME_SCALES_PER_BATCH * process.timeScale());
    DoubleSupplier values = process.start(new SplittableRandom(seed));
    batchMean(values, size);
    DescriptiveStatistics means = new DescriptiveStatistics();
    for (int i = 0; i < BATCHES; i++) {
      means.addValue(batchMean(values, size));
    }
    assertThat(means.getMean())
        .as(process.description())
        .isCloseTo(process.mean(), within(4 * Math.sqrt(means.getVariance() / BATCHES)));
    // The relative variance of s² is (2 + excess kurtosis)/k, so its standard error is near 4.5%.
    // Batches of 80 time scales bias it by at most about 1/80.
    double relativeError = Math.sqrt((2 + means.getKurtosis()) / BATCHES);
    assertThat(size * means.getVariance())
        .as(process.description())
        .isCloseTo(process.varianceConstant(), withinPercentage(100 * 4 * relativeError));
  }

  private static double batchMean(DoubleSupplier values, int size) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += values.getAsDouble();
    }
    return sum / size;
  }

  /** Returns processes whose descriptions contain some words. */
  private static Stream<TestProcess> matching(String words, Function<Draws, TestProcess> draw) {
    return LongStream.rangeClosed(1, 1000)
        .mapToObj(Draws::new)
        .map(draw)
        .filter(process -> process.description().contains(words));
  }

  private static double[] firstValues(TestProcess process) {
    return DoubleStream.generate(process.start(new SplittableRandom(1))).limit(20).toArray();
  }

  /** Returns the exact answers, the target and the first observations. */
  private static List<Double> fingerprint(DrawnProcess drawn) {
    TestProcess process = drawn.process();
    return DoubleStream.concat(
            DoubleStream.of(
                process.mean(), process.varianceConstant(), process.timeScale(), drawn.precision()),
            // Rounded, because Math.exp may differ in its last bit once it is compiled.
            Arrays.stream(firstValues(process)).map(value -> (float) value))
        .boxed()
        .toList();
  }
}
