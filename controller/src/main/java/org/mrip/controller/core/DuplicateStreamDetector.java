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
 * Finds engines that give the same output because they ignore their seeds. Pooling them would count
 * the same observations several times, and make the interval too narrow.
 *
 * <p>Honest engines also agree on constant, steadily rising or periodic output, and on a start in
 * which a rare event has not yet happened. So sameness counts only if the output is irregular.
 */
final class DuplicateStreamDetector {
  private static final int COMPARE_EVERY = 8;

  /** Independent engines do not agree on this many changes of direction by chance. */
  private static final int CONVINCING_TURNS = 24;

  private static final int FEWEST_TURNS = 3;

  /** Block means that differ by less than this share of their range are taken as equal. */
  private static final double TOLERANCE = 1e-6;

  /** Engines that agree on this many different replications do so by chance once in 10^8 pairs. */
  private static final int CONVINCING_REPLICATIONS = 7;

  private final Map<Long, EngineState> firstByFingerprint = new HashMap<>();
  private final Map<EngineState, Set<Long>> replications = new HashMap<>();

  void record(EngineState member, Message.Checkpoint checkpoint) {
    long hash = member.fingerprint + checkpoint.observations();
    for (Block block : checkpoint.blocks()) {
      hash =
          (Long.rotateLeft(hash, 29) ^ Double.doubleToRawLongBits(block.mean()))
                  * 0x9e3779b97f4a7c15L
              + Double.doubleToRawLongBits(block.weight());
    }
    member.fingerprint = hash;
    if (checkpoint.replications().count() > 0) {
      compareReplications(member, checkpoint.blocks());
    } else if (checkpoint.sequence() % COMPARE_EVERY == 0 || checkpoint.last()) {
      member.twin = firstByFingerprint.putIfAbsent(hash, member);
    }
  }

  /**
   * Compares an engine of a terminating run once, as soon as its replications have varied enough.
   */
  private void compareReplications(EngineState member, List<Block> blocks) {
    Set<Long> seen = replications.computeIfAbsent(member, key -> new HashSet<>());
    if (seen.size() < CONVINCING_REPLICATIONS
        && !blocks.isEmpty()
        && seen.add(Double.doubleToRawLongBits(blocks.stream().mapToDouble(Block::mean).sum()))
        && seen.size() == CONVINCING_REPLICATIONS) {
      member.twin = firstByFingerprint.putIfAbsent(member.fingerprint, member);
    }
  }

  /** Returns the numbers of some engines that are copies of one another, or none. */
  static List<Integer> among(List<EngineState> members) {
    Map<EngineState, List<EngineState>> copies = new LinkedHashMap<>();
    for (EngineState member : members) {
      if (member.twin != null) {
        copies.computeIfAbsent(member.twin, key -> new ArrayList<>()).add(member);
      }
    }
    for (Map.Entry<EngineState, List<EngineState>> group : copies.entrySet()) {
      int others = group.getValue().size();
      // When every engine agrees, each of them adds to the evidence.
      int turns =
          others + 1 == members.size()
              ? Math.max(FEWEST_TURNS, CONVINCING_TURNS / others)
              : CONVINCING_TURNS;
      EngineState copy = group.getValue().get(0);
      if (!copy.names.isEmpty() || copy.series().anyMatch(series -> isIrregular(series, turns))) {
        Set<Integer> ids = new TreeSet<>(Set.of(group.getKey().id));
        members.stream()
            .filter(member -> member.twin != null && ids.contains(member.twin.id))
            .forEach(member -> ids.add(member.id));
        return List.copyOf(ids);
      }
    }
    return List.of();
  }

  private static boolean isIrregular(Series series, int leastTurns) {
    // The first block may hold a start that does not repeat, and the last may be short.
    double[] x = IntStream.range(1, series.size() - 1).mapToDouble(series::mean).toArray();
    if (x.length < 2 * CONVINCING_TURNS) {
      return false;
    }
    var range = Arrays.stream(x).summaryStatistics();
    double same =
        Math.max(TOLERANCE * (range.getMax() - range.getMin()), 1e-12 * Math.abs(range.getMax()));
    int turns = 0;
    double direction = 0;
    for (int i = 1; i < x.length; i++) {
      if (Math.abs(x[i] - x[i - 1]) > same) {
        turns += direction * (x[i] - x[i - 1]) < 0 ? 1 : 0;
        direction = x[i] - x[i - 1];
      }
    }
    return turns >= leastTurns
        && IntStream.rangeClosed(1, x.length / 2)
            .noneMatch(
                period ->
                    IntStream.range(period, x.length)
                        .allMatch(i -> Math.abs(x[i] - x[i - period]) <= same));
  }
}
