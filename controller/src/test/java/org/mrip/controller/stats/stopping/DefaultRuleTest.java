package org.mrip.controller.stats.stopping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mrip.controller.stats.Fixtures;
import org.mrip.controller.stats.data.RuleConstants;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.stats.interval.AutoEstimator;
import org.mrip.controller.stats.interval.Interval;
import org.mrip.controller.stats.warmup.AutoWarmup;
import org.mrip.controller.stats.warmup.Warmup;

/**
 * Compares the default rule with {@code default_rule.py}, which was written from docs/methods.md.
 */
class DefaultRuleTest {
  private static final String FILE = "default_rule.csv";
  private static final double LEVEL = 0.95;
  private static final Percentage TOLERANCE = withinPercentage(1e-5);
  private static final RuleConstants CONSTANTS = Fixtures.constants();

  /** The targets, as multiples of a case's half-width. */
  private static final List<Double> TARGETS =
      Fixtures.rows(FILE, "targets").get(0).stream().map(Double::valueOf).toList();

  record Case(
      String name,
      boolean independent,
      long minimum,
      List<Series> engines,
      long cut,
      boolean valid,
      double estimate,
      double halfWidth,
      List<Boolean> stops) {
    static Case of(List<String> row) {
      return new Case(
          row.get(0),
          Boolean.parseBoolean(row.get(1)),
          Long.parseLong(row.get(2)),
          simulate(row.get(3), row.get(4)),
          row.get(5).equals("-1") ? Warmup.NOT_OVER : Long.parseLong(row.get(5)),
          Boolean.parseBoolean(row.get(6)),
          Double.parseDouble(row.get(7)),
          Double.parseDouble(row.get(8)),
          row.stream().skip(9).map(Boolean::valueOf).toList());
    }

    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Case> cases() {
    return Fixtures.rows(FILE, "case").stream().map(Case::of);
  }

  static Stream<Case> rejectedCases() {
    return cases().filter(c -> !c.valid());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theRuleAgreesWithTheReference(Case expected) {
    Assessment assessment = assess(expected, new Target(0.05, 0));
    assertThat(assessment)
        .isInstanceOf(expected.valid() ? Assessment.Valid.class : Assessment.Rejected.class);
    if (assessment instanceof Assessment.Valid valid) {
      assertThat(valid.cut()).isEqualTo(expected.cut());
      assertAgrees(valid.interval(), expected);
      assertThat(
              TARGETS.stream().map(a -> stops(expected, new Target(0, a * expected.halfWidth()))))
          .isEqualTo(expected.stops());
    }
  }

  /** A rejection has no cut or interval, so this asks the rule's parts for them. */
  @ParameterizedTest
  @MethodSource("rejectedCases")
  void thePartsAgreeOnDataThatIsRejected(Case expected) {
    Sample whole = Sample.of(expected.engines(), 0).with(CONSTANTS);
    long cut = expected.independent() ? 0 : new AutoWarmup().cut(whole);
    assertThat(cut).isEqualTo(expected.cut());
    if (cut != Warmup.NOT_OVER) {
      Sample sample = expected.independent() ? whole.asIndependent() : whole.after(cut);
      Interval interval = new AutoEstimator().estimate(sample, LEVEL);
      assertAgrees(new Guard(expected.minimum()).widen(interval, sample, LEVEL), expected);
    }
  }

  private static void assertAgrees(Interval interval, Case expected) {
    assertThat(interval.estimate()).isCloseTo(expected.estimate(), TOLERANCE);
    assertThat(interval.halfWidth()).isCloseTo(expected.halfWidth(), TOLERANCE);
  }

  private static Assessment assess(Case c, Target target) {
    return new StoppingRule(
            new AutoWarmup(), new AutoEstimator(), new Guard(c.minimum()), c.independent())
        .with(CONSTANTS)
        .assess(c.engines(), LEVEL, target, false);
  }

  /** Adds the two conditions that the rule leaves to its caller: the target and the minimum. */
  private static boolean stops(Case c, Target target) {
    return assess(c, target) instanceof Assessment.Valid valid
        && valid.mayStop()
        && target.isMetBy(valid.interval())
        && Sample.of(c.engines(), 0).count() >= c.minimum();
  }

  /** Makes engines such as "3x16000/16" (count, length, block size) from a sum of terms. */
  private static List<Series> simulate(String layout, String sum) {
    List<Series> engines = new ArrayList<>();
    String[] terms = sum.split(", ", -1);
    for (String group : layout.split(" ", -1)) {
      int[] sizes = Arrays.stream(group.split("[x/]", -1)).mapToInt(Integer::parseInt).toArray();
      int length = sizes[1];
      int block = sizes[2];
      for (int e = 0; e < sizes[0]; e++) {
        double[] x = new double[length];
        for (int t = 0; t < terms.length; t++) {
          double[] values = term(100L * engines.size() + t, length, terms[t].split(" ", -1));
          Arrays.setAll(x, i -> x[i] + values[i]);
        }
        Series series = new Series(2 * length);
        for (int from = 0; from + block <= length; from += block) {
          Fixtures.addBlock(series, x, from, from + block, i -> 1, i -> false);
        }
        engines.add(series);
      }
    }
    return engines;
  }

  private static double[] term(long seed, int length, String[] words) {
    double a = Double.parseDouble(words[1]);
    double b = words.length > 2 ? Double.parseDouble(words[2]) : 0;
    IntStream positions = IntStream.range(0, length);
    return switch (words[0]) {
      case "noise", "slow" ->
          Arrays.stream(Fixtures.autoregression(seed, length, b)).map(x -> a * x).toArray();
      case "start" -> positions.mapToDouble(i -> a * Math.exp(-i / b)).toArray();
      case "spike" -> positions.mapToDouble(i -> i == b ? a : 0).toArray();
      case "queue" -> Fixtures.waits(seed, length, 0, a);
      case "events" -> new SplittableRandom(seed).doubles(length).map(u -> u < a ? 1 : 0).toArray();
      case "period" -> positions.mapToDouble(i -> i % a).toArray();
      default -> throw new IllegalArgumentException("unknown term " + words[0]);
    };
  }
}
