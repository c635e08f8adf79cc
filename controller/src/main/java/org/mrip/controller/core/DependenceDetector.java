package org.mrip.controller.core;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * Detects replications that depend on the one that their engine did before, as the turns of a
 * steady-state model's loop do.
 *
 * <p>Each value is replaced by its rank among the measure's values so far, scaled to (0, 1), with
 * ties broken at random. For independent values of any one distribution, these ranks are
 * independent and uniform. Three alternatives say instead that a rank tends to be like the engine's
 * previous one. The mean of their likelihood ratios is a martingale that starts at 1, so by Ville's
 * inequality it ever reaches c with probability at most 1/c, however often it is looked at.
 *
 * <p>Source: Vovk, "Testing randomness online", Statistical Science 36 (2021).
 */
final class DependenceDetector {
  /** The chance of a false alarm in a run, which is divided among the measures. */
  private static final double FALSE_ALARM_RATE = 1e-6;

  /** How many values of each measure are tested. This bounds the time and the memory. */
  private static final int MAX_VALUES = 4096;

  /** Two ranks are near if they differ by less than this. */
  private static final double NEAR = 0.1;

  private final Map<String, RankTest> tests = new HashMap<>();
  private final SplittableRandom tieBreaker;
  private @Nullable String dependentMeasure;

  DependenceDetector(long seed) {
    tieBreaker = new SplittableRandom(seed);
  }

  /** Adds the next replications in order of index, which one engine did. NaN is left out. */
  void record(int engine, Map<String, double[]> values) {
    values.keySet().forEach(name -> tests.computeIfAbsent(name, key -> new RankTest()));
    values.forEach(
        (name, column) -> {
          RankTest test = requireNonNull(tests.get(name));
          for (int i = 0; i < column.length && test.size < MAX_VALUES; i++) {
            if (dependentMeasure == null && !Double.isNaN(column[i])) {
              test.add(engine, column[i], tieBreaker.nextDouble());
              if (test.likelihoodRatio() * FALSE_ALARM_RATE >= tests.size()) {
                dependentMeasure = name;
              }
            }
          }
        });
  }

  /** Returns the first measure whose values were found to be dependent, or null. */
  @Nullable String dependentMeasure() {
    return dependentMeasure;
  }

  /** The test of one measure. */
  private static final class RankTest {
    private final Map<Integer, Double> lastRankByEngine = new HashMap<>();
    private double[] sorted = new double[16];
    private int size;

    // The likelihood ratios of a weak correlation, a strong one, and a value that barely moves.
    private double weak = 1;
    private double strong = 1;
    private double slow = 1;

    void add(int engine, double value, double uniform) {
      double rank = insert(value, uniform);
      Double previous = lastRankByEngine.put(engine, rank);
      if (previous != null) {
        // Each factor is a density of the rank: it is not negative, and its integral is 1.
        double product = (2 * rank - 1) * (2 * previous - 1);
        weak *= 1 + product / 3;
        strong *= 1 + product;
        double width = Math.min(1, previous + NEAR) - Math.max(0, previous - NEAR);
        slow *= 0.4 + (Math.abs(rank - previous) < NEAR ? 0.6 / width : 0);
      }
    }

    double likelihoodRatio() {
      return (weak + strong + slow) / 3;
    }

    /** Stores a value, and returns its scaled rank. */
    private double insert(double value, double uniform) {
      int below = countWhile(x -> x < value);
      int upTo = countWhile(x -> x <= value);
      if (size == sorted.length) {
        sorted = Arrays.copyOf(sorted, 2 * size);
      }
      System.arraycopy(sorted, upTo, sorted, upTo + 1, size - upTo);
      sorted[upTo] = value;
      size++;
      return (below + uniform * (upTo - below + 1)) / size;
    }

    /** Finds by bisection how many of the smallest values meet a condition. */
    private int countWhile(DoublePredicate condition) {
      int low = 0;
      int high = size;
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (condition.test(sorted[middle])) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low;
    }
  }
}
