package org.mrip.controller.core;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mrip.proto.Block;

/**
 * Finds replications that are copies of their neighbours, as when each start of a program takes its
 * seed from the clock. Honest values may repeat too, but no more often side by side than far apart.
 */
final class DuplicateReplicationDetector {
  /** With these two bounds, independent replications fail fewer than one time in a million. */
  private static final double FEWEST_EXPECTED = 16;

  private static final double SHORTFALL = 4;

  private final Map<Double, Integer> counts = new HashMap<>();
  private int total;
  private long equalPairs;
  private int changes;
  private double last;

  /** Takes the next replication. Only a run's first ones come singly, which bounds the memory. */
  void record(List<Block> replication) {
    double value = replication.stream().mapToDouble(Block::mean).sum();
    equalPairs += counts.merge(value, 1, Integer::sum) - 1;
    changes += total++ > 0 && value != last ? 1 : 0;
    last = value;
  }

  boolean areClumped() {
    // The mean number of changes over all orders of these values.
    double expected = total - 1 - 2.0 * (double) equalPairs / total;
    return expected >= FEWEST_EXPECTED && changes * SHORTFALL <= expected;
  }
}
