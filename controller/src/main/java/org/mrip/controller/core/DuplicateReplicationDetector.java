package org.mrip.controller.core;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mrip.proto.Block;

/**
 * Detects consecutive replications that are identical, as when a program seeds itself from the
 * clock. This is a runs test: independent values may repeat, but no more often when adjacent.
 */
final class DuplicateReplicationDetector {
  /** With these bounds, the false alarm rate for independent replications is below 10^-6. */
  private static final double MIN_EXPECTED_CHANGES = 16;

  private static final double SHORTFALL_FACTOR = 4;

  private final Map<Double, Integer> counts = new HashMap<>();
  private int total;
  private long equalPairs;
  private int changes;
  private double last;

  /** Adds the next replication. Memory is bounded, since only the first ones arrive singly. */
  void record(List<Block> replication) {
    double value = replication.stream().mapToDouble(Block::mean).sum();
    equalPairs += counts.merge(value, 1, Integer::sum) - 1;
    changes += total++ > 0 && value != last ? 1 : 0;
    last = value;
  }

  boolean hasDuplicates() {
    // The expected number of changes between neighbours if these values were in random order.
    double expected = total - 1 - 2.0 * (double) equalPairs / total;
    return expected >= MIN_EXPECTED_CHANGES && changes * SHORTFALL_FACTOR <= expected;
  }
}
