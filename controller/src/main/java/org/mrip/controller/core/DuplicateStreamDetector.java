package org.mrip.controller.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.mrip.controller.stats.data.Series;
import org.mrip.proto.Block;
import org.mrip.proto.Message;

/**
 * Detects engines that give the same output because they ignore their seeds. Pooling them would
 * count the same observations several times, and make the interval too narrow.
 *
 * <p>Independent engines also agree on constant, monotonic or periodic output, and before a rare
 * event first occurs. Identical output therefore counts only if it is irregular.
 */
final class DuplicateStreamDetector {
  private static final int COMPARE_EVERY = 8;

  /** Independent engines do not share this many turning points by chance. */
  private static final int TURNING_POINTS = 24;

  private static final int MIN_TURNING_POINTS = 3;

  /** Block means that differ by less than this fraction of their range count as equal. */
  private static final double TOLERANCE = 1e-6;

  /** One pair of independent engines in 10^8 agrees on this many distinct replications. */
  private static final int DISTINCT_REPLICATIONS = 7;

  private final Map<Long, EngineState> firstByFingerprint = new HashMap<>();
  private final Map<EngineState, Set<Long>> replications = new HashMap<>();

  void record(EngineState engine, Message.Checkpoint checkpoint) {
    long hash = engine.fingerprint + checkpoint.observations();
    for (Block block : checkpoint.blocks()) {
      hash =
          (Long.rotateLeft(hash, 29) ^ Double.doubleToRawLongBits(block.mean()))
                  * 0x9e3779b97f4a7c15L
              + Double.doubleToRawLongBits(block.weight());
    }
    engine.fingerprint = hash;
    if (checkpoint.replications().count() > 0) {
      compareReplications(engine, checkpoint.blocks());
    } else if (checkpoint.sequence() % COMPARE_EVERY == 0 || checkpoint.last()) {
      engine.duplicateOf = firstByFingerprint.putIfAbsent(hash, engine);
    }
  }

  /** In a terminating run, compares an engine once, when it has given enough distinct values. */
  private void compareReplications(EngineState engine, List<Block> blocks) {
    Set<Long> seen = replications.computeIfAbsent(engine, key -> new HashSet<>());
    if (seen.size() < DISTINCT_REPLICATIONS
        && !blocks.isEmpty()
        && seen.add(Double.doubleToRawLongBits(blocks.stream().mapToDouble(Block::mean).sum()))
        && seen.size() == DISTINCT_REPLICATIONS) {
      engine.duplicateOf = firstByFingerprint.putIfAbsent(engine.fingerprint, engine);
    }
  }

  /** Returns the numbers of one group of engines with identical output, or an empty list. */
  static List<Integer> findDuplicates(List<EngineState> engines) {
    Map<EngineState, List<EngineState>> copies = new LinkedHashMap<>();
    for (EngineState engine : engines) {
      if (engine.duplicateOf != null) {
        copies.computeIfAbsent(engine.duplicateOf, key -> new ArrayList<>()).add(engine);
      }
    }
    for (Map.Entry<EngineState, List<EngineState>> group : copies.entrySet()) {
      int others = group.getValue().size();
      // When every engine agrees, each of them adds to the evidence.
      int turns =
          others + 1 == engines.size()
              ? Math.max(MIN_TURNING_POINTS, TURNING_POINTS / others)
              : TURNING_POINTS;
      EngineState copy = group.getValue().get(0);
      if (!copy.measureNames.isEmpty()
          || copy.series().anyMatch(series -> isIrregular(series, turns))) {
        Set<Integer> ids = new TreeSet<>(Set.of(group.getKey().id));
        engines.stream()
            .filter(engine -> engine.duplicateOf != null && ids.contains(engine.duplicateOf.id))
            .forEach(engine -> ids.add(engine.id));
        return List.copyOf(ids);
      }
    }
    return List.of();
  }

  private static boolean isIrregular(Series series, int minTurns) {
    // Skip the first block, which may hold a transient, and the last, which may be incomplete.
    double[] x = IntStream.range(1, series.size() - 1).mapToDouble(series::mean).toArray();
    if (x.length < 2 * TURNING_POINTS) {
      return false;
    }
    var range = Arrays.stream(x).summaryStatistics();
    double tolerance =
        Math.max(TOLERANCE * (range.getMax() - range.getMin()), 1e-12 * Math.abs(range.getMax()));
    int turns = 0;
    double direction = 0;
    for (int i = 1; i < x.length; i++) {
      if (Math.abs(x[i] - x[i - 1]) > tolerance) {
        turns += direction * (x[i] - x[i - 1]) < 0 ? 1 : 0;
        direction = x[i] - x[i - 1];
      }
    }
    return turns >= minTurns
        && IntStream.rangeClosed(1, x.length / 2)
            .noneMatch(
                period ->
                    IntStream.range(period, x.length)
                        .allMatch(i -> Math.abs(x[i] - x[i - period]) <= tolerance));
  }
}
