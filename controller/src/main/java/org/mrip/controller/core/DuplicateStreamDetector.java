package org.mrip.controller.core;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.Series;
import org.mrip.proto.Block;
import org.mrip.proto.Message;

/**
 * Detects engines that give the same output because they ignore their seeds. Pooling them would
 * count the same observations several times, and make the interval too narrow.
 *
 * <p>Independent engines also agree on constant, monotonic or periodic output, and before a rare
 * event first occurs. So only the output that engines share is judged, and it must be improbable.
 * If one engine gives it with probability at most 2^−b, then some g of n independent engines agree
 * on such output with probability at most C(n, g) 2^(−b (g − 1)).
 */
final class DuplicateStreamDetector {
  /**
   * Engines are copies if independent ones would share as much output with probability below 2^−24.
   */
  private static final int EVIDENCE_BITS = 24;

  /** Every early checkpoint is compared, because a run with many engines has few from each. */
  private static final int EARLY_CHECKPOINTS = 24;

  private static final int COMPARE_EVERY = 8;

  /** How many of a terminating run's replications are compared. This bounds the memory. */
  private static final int MAX_REPLICATIONS = 16_384;

  /** The output with which one or more engines began. Prefixes form a tree. */
  private static final class Prefix {
    final @Nullable Prefix parent;
    int engines;

    /** How many different ways its engines have gone on. Copies go on in one way. */
    int continuations;

    Prefix(@Nullable Prefix parent) {
      this.parent = parent;
    }

    boolean startsWith(Prefix other) {
      Prefix prefix = this;
      while (prefix != null && prefix != other) {
        prefix = prefix.parent;
      }
      return prefix != null;
    }
  }

  /** What one engine has given. */
  private static final class Output {
    final EngineState engine;
    long hash;

    /** Its output up to the latest comparison. */
    Prefix prefix;

    /** In a steady-state run: the observations of each series that the prefix covers. */
    long[] observations = {};

    /** In a terminating run: how often it has given each result, by the result's hash. */
    final Map<Long, Integer> results = new HashMap<>();

    Output(EngineState engine, Prefix prefix) {
      this.engine = engine;
      this.prefix = prefix;
    }
  }

  private final Prefix root = new Prefix(null);
  private final Map<Long, Prefix> prefixesByHash = new HashMap<>();
  private final Map<EngineState, Output> outputs = new LinkedHashMap<>();
  private int replications;

  /** Adds a checkpoint of a steady-state run, whose blocks are already in the engine's series. */
  void record(EngineState engine, Message.Checkpoint checkpoint) {
    Output output = output(engine);
    output.hash = mix(output.hash, checkpoint.observations());
    for (Block block : checkpoint.blocks()) {
      output.hash = mix(output.hash, Double.doubleToRawLongBits(block.mean()));
      output.hash = mix(output.hash, Double.doubleToRawLongBits(block.weight()));
    }
    long sequence = checkpoint.sequence();
    if (sequence <= EARLY_CHECKPOINTS || sequence % COMPARE_EVERY == 0 || checkpoint.last()) {
      output.observations = engine.series().mapToLong(Series::observations).toArray();
      extendPrefix(output);
    }
  }

  /** Adds this many replications of a terminating run, whose values are given by measure. */
  void record(EngineState engine, long count, Map<String, double[]> values) {
    for (int i = 0; i < count && replications < MAX_REPLICATIONS; i++) {
      long result = 0;
      for (Map.Entry<String, double[]> measure : values.entrySet()) {
        double value = measure.getValue()[i];
        if (!Double.isNaN(value)) {
          result += mix(measure.getKey().hashCode(), Double.doubleToRawLongBits(value));
        }
      }
      Output output = output(engine);
      output.results.merge(result, 1, Integer::sum);
      output.hash = mix(output.hash, result);
      extendPrefix(output);
      replications++;
    }
  }

  /** Returns the numbers of the largest group of engines that are copies, or an empty list. */
  List<Integer> findDuplicates() {
    Set<Prefix> judged = new HashSet<>();
    List<Output> candidates =
        outputs.values().stream()
            .filter(output -> output.prefix.engines > 1 && output.prefix.continuations <= 1)
            .sorted(Comparator.comparingInt(output -> -output.prefix.engines))
            .toList();
    for (Output candidate : candidates) {
      if (judged.add(candidate.prefix) && isImprobable(candidate)) {
        return outputs.values().stream()
            .filter(output -> output.prefix.startsWith(candidate.prefix))
            .map(output -> output.engine.id)
            .sorted()
            .toList();
      }
    }
    return List.of();
  }

  /**
   * Whether all engines agree on output that varies. It may be too short or too regular to refuse.
   */
  boolean isUndecided() {
    return outputs.size() > 1
        && root.continuations == 1
        && prefixesByHash.values().stream().allMatch(prefix -> prefix.continuations <= 1)
        && outputs.values().stream()
            .filter(output -> output.prefix.engines > 1)
            .flatMap(DuplicateStreamDetector::prefixMeans)
            .anyMatch(means -> Arrays.stream(means).anyMatch(mean -> mean != means[0]));
  }

  private Output output(EngineState engine) {
    return outputs.computeIfAbsent(engine, key -> new Output(key, root));
  }

  private void extendPrefix(Output output) {
    Prefix parent = output.prefix;
    output.prefix = prefixesByHash.computeIfAbsent(output.hash, key -> new Prefix(parent));
    parent.continuations += output.prefix.engines++ == 0 ? 1 : 0;
  }

  private boolean isImprobable(Output output) {
    int all = outputs.size();
    int group = output.prefix.engines;
    // A group may have any of all − 1 sizes, and be chosen in C(all, group) ways.
    double bits = EVIDENCE_BITS + log2(all - 1);
    for (int i = 0; i < group; i++) {
      bits += log2((double) (all - i) / (group - i));
    }
    if (!output.results.isEmpty()) {
      return information(output.results) * (group - 1) >= bits;
    }
    double turns = (bits + log2(output.observations.length)) / (group - 1);
    // Skip the first block, which may hold a transient, and the last, which may be incomplete.
    return prefixMeans(output)
        .filter(means -> means.length > 2)
        .anyMatch(
            means -> Irregularity.isAtLeast(Arrays.copyOfRange(means, 1, means.length - 1), turns));
  }

  /** Returns −log2 of the highest probability that independent results come in a given order. */
  private static double information(Map<Long, Integer> counts) {
    double total = counts.values().stream().mapToInt(count -> count).sum();
    return counts.values().stream().mapToDouble(count -> count * log2(total / count)).sum();
  }

  /** Returns, for each of an engine's series, the means of the blocks that its prefix covers. */
  private static Stream<double[]> prefixMeans(Output output) {
    List<Series> all = output.engine.series().toList();
    return IntStream.range(0, output.observations.length)
        .mapToObj(i -> firstMeans(all.get(i), output.observations[i]));
  }

  private static double[] firstMeans(Series series, long observations) {
    int blocks = 0;
    long left = observations;
    while (blocks < series.size() && series.count(blocks) <= left) {
      left -= series.count(blocks++);
    }
    return IntStream.range(0, blocks).mapToDouble(series::mean).toArray();
  }

  /** Adds a word to a hash, with the output function of SplitMix64. */
  private static long mix(long hash, long word) {
    long z = (hash + 1) * 0x9e3779b97f4a7c15L + word;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  private static double log2(double x) {
    return Math.log(x) / Math.log(2);
  }
}
