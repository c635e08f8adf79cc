package org.mrip.controller.cluster;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.mrip.proto.Block;
import org.mrip.proto.Message;

/**
 * Tests whether groups of engines give clearly different means. The test is far stricter than a
 * usual one, because it ends a run, and because little is known of the process.
 *
 * <p>Two groups are compared over the same observations of each engine: the last three quarters of
 * what both have reached. A warm-up therefore biases both alike. The variance of a mean is the
 * largest that either group shows, between its engines or between 4, 8, 16 or 32 batches, which
 * allows for autocorrelation. Positive means are also compared as logarithms, since the variance of
 * a measure such as a waiting time grows with its mean.
 */
public final class HostComparison {
  /** Observations are summed in this many bins for each doubling of their position. */
  private static final int BINS_PER_DOUBLING = 16;

  private static final int WINDOW = 2 * BINS_PER_DOUBLING;
  private static final int FEWEST_BINS = 16;
  private static final long FEWEST_OBSERVATIONS = 1000;

  /** A clear difference is this many standard errors. */
  private static final double LIMIT = 12;

  /** The limit for a run that has not converged, which may be too short to show its variance. */
  private static final double SHORT_RUN_LIMIT = 50;

  /**
   * Builds that differ only in rounding can differ by this share, in a measure that never varies.
   */
  private static final double ROUNDING = 1e-6;

  /** A measure in which two groups differ, with their labels and their means. */
  public record Difference(
      String measure, String first, double firstMean, String second, double secondMean) {}

  private record Sum(double weight, double total) {
    static final Sum ZERO = new Sum(0, 0);

    Sum plus(Sum other) {
      return new Sum(weight + other.weight, total + other.total);
    }

    double mean() {
      return total / weight;
    }
  }

  /** A group's mean, the variance of that mean, and whether the mean of every bin is positive. */
  private record Estimate(double mean, double variance, boolean positive) {
    boolean differsFrom(Estimate other, double limit) {
      return Math.abs(mean - other.mean)
          > limit * Math.sqrt(2 * Math.max(variance, other.variance)) + ROUNDING * Math.abs(mean);
    }

    /** Returns the estimate of log(mean), by the delta method. */
    Estimate logarithm() {
      return new Estimate(Math.log(mean), variance / mean / mean + ROUNDING * ROUNDING, false);
    }
  }

  /** One engine's observations of one measure. */
  private static final class Bins {
    final TreeMap<Integer, Sum> sums = new TreeMap<>();
    long observations;
    int blocks;
  }

  private final boolean terminating;
  private final Map<Integer, List<String>> names = new HashMap<>();
  private final Map<String, Map<Integer, Bins>> measures = new TreeMap<>();

  public HostComparison(boolean terminating) {
    this.terminating = terminating;
  }

  /** Adds an engine's next checkpoint. */
  public void add(int engine, Message.Checkpoint checkpoint) {
    List<String> declared = names.computeIfAbsent(engine, key -> new ArrayList<>());
    declared.addAll(checkpoint.newMeasures());
    for (Block block : checkpoint.blocks()) {
      Bins bins =
          measures
              .computeIfAbsent(declared.get(block.measure()), key -> new TreeMap<>())
              .computeIfAbsent(engine, key -> new Bins());
      // Replications are independent and have no warm-up, so they are dealt out in turn.
      int bin = terminating ? (engine + bins.blocks++) % WINDOW : binAt(bins.observations);
      bins.sums.merge(bin, new Sum(block.weight(), block.weight() * block.mean()), Sum::plus);
      bins.observations += block.count();
    }
  }

  /**
   * Returns a clear difference, or null if there is none.
   *
   * @param groupOf gives the label of an engine's group, or null to leave the engine out
   */
  public @Nullable Difference find(IntFunction<@Nullable String> groupOf, boolean converged) {
    double limit = converged || terminating ? LIMIT : SHORT_RUN_LIMIT;
    for (Map.Entry<String, Map<Integer, Bins>> measure : measures.entrySet()) {
      TreeMap<String, List<Bins>> groups = new TreeMap<>();
      measure
          .getValue()
          .forEach(
              (engine, bins) -> {
                String group = groupOf.apply(engine);
                if (group != null) {
                  groups.computeIfAbsent(group, key -> new ArrayList<>()).add(bins);
                }
              });
      for (Map.Entry<String, List<Bins>> first : groups.entrySet()) {
        for (Map.Entry<String, List<Bins>> second :
            groups.tailMap(first.getKey(), false).entrySet()) {
          long length =
              terminating
                  ? 0
                  : Math.min(medianLength(first.getValue()), medianLength(second.getValue()));
          Estimate a = estimate(first.getValue(), length);
          Estimate b = estimate(second.getValue(), length);
          if (a != null
              && b != null
              && (a.differsFrom(b, limit)
                  || (a.positive
                      && b.positive
                      && a.logarithm().differsFrom(b.logarithm(), limit)))) {
            return new Difference(
                measure.getKey(), first.getKey(), a.mean, second.getKey(), b.mean);
          }
        }
      }
    }
    return null;
  }

  /**
   * Estimates a group's mean from its engines that have this many observations. Returns null if the
   * data is too little.
   */
  private @Nullable Estimate estimate(List<Bins> group, long length) {
    if (!terminating && length < FEWEST_OBSERVATIONS) {
      return null;
    }
    int end = terminating ? WINDOW : binAt(length);
    Map<Integer, Sum> pooled = new TreeMap<>();
    List<Sum> engines = new ArrayList<>();
    for (Bins bins : group) {
      if (bins.observations >= length) {
        Map<Integer, Sum> window = bins.sums.subMap(end - WINDOW, end);
        window.forEach((bin, sum) -> pooled.merge(bin, sum, Sum::plus));
        engines.add(total(window.values()));
      }
    }
    List<Sum> sums = pooled.values().stream().filter(sum -> sum.weight > 0).toList();
    if (sums.size() < FEWEST_BINS) {
      return null;
    }
    double variance = varianceOfMean(engines);
    for (int count = 4; count <= WINDOW; count *= 2) {
      List<Sum> batches = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        batches.add(total(sums.subList(i * sums.size() / count, (i + 1) * sums.size() / count)));
      }
      variance = Math.max(variance, varianceOfMean(batches));
    }
    return new Estimate(total(sums).mean(), variance, sums.stream().allMatch(sum -> sum.total > 0));
  }

  /** Returns Σ wᵢ(mᵢ − m)² / ((k − 1) Σ wᵢ), for k independent parts. */
  private static double varianceOfMean(List<Sum> all) {
    List<Sum> parts = all.stream().filter(sum -> sum.weight > 0).toList();
    Sum whole = total(parts);
    double squares =
        parts.stream()
            .mapToDouble(part -> part.weight * Math.pow(part.mean() - whole.mean(), 2))
            .sum();
    return parts.size() < 2 ? 0 : squares / (parts.size() - 1) / whole.weight;
  }

  private static Sum total(Collection<Sum> sums) {
    return sums.stream().reduce(Sum.ZERO, Sum::plus);
  }

  private static long medianLength(List<Bins> group) {
    return group.stream().mapToLong(bins -> bins.observations).sorted().toArray()[group.size() / 2];
  }

  private static int binAt(long position) {
    double x = (double) position + 1;
    int doublings = Math.getExponent(x);
    return BINS_PER_DOUBLING * doublings
        + (int) (BINS_PER_DOUBLING * (Math.scalb(x, -doublings) - 1));
  }
}
