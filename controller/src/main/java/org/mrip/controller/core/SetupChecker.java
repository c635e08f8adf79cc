package org.mrip.controller.core;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.text.Figures;
import org.mrip.proto.Message;

/**
 * Checks that a run is the experiment that the user meant: parameters are read, and seeds are used.
 */
final class SetupChecker {
  /** The first check comes once the engines have made this many observations each. */
  private static final int FIRST = 1024;

  private static final String SEEDING =
      "draw from engine.random(NAME), or seed your own generator from the variable MRIP_SEED or"
          + " from {seed} in the arguments";

  private final RunSpec spec;
  private final List<EngineState> members;
  private final DuplicateStreamDetector twins = new DuplicateStreamDetector();
  final DuplicateReplicationDetector repeats = new DuplicateReplicationDetector();
  private final Set<String> parametersRead = new TreeSet<>();
  private long checked;

  SetupChecker(RunSpec spec, List<EngineState> members) {
    this.spec = spec;
    this.members = members;
  }

  void record(EngineState member, Message.Checkpoint checkpoint) {
    parametersRead.addAll(checkpoint.newParameters());
    twins.record(member, checkpoint);
  }

  boolean isDue(long observations) {
    return observations >= Math.max(2 * checked, (long) FIRST * members.size());
  }

  /** Returns what is wrong, or null. */
  @Nullable String check(long observations) {
    checked = observations;
    for (String name : spec.simulation().parameters().keySet()) {
      if (observations > 0 && !parametersRead.contains(name)) {
        return "the model has no parameter \""
            + name
            + "\"; it reads: "
            + Figures.list(parametersRead);
      }
    }
    if (repeats.areClumped()) {
      return "replications in a row give identical values, as if seeded from the clock; " + SEEDING;
    }
    List<Integer> copies = DuplicateStreamDetector.among(members);
    if (copies.isEmpty()) {
      return null;
    }
    return spec.recorded()
        ? "files "
            + Figures.list(copies.stream().map(id -> id + 1).toList())
            + ", in the order given, hold the same values; each replication needs a seed of its own"
        : "engines "
            + Figures.list(copies)
            + " give identical output, so they ignore their seeds; "
            + SEEDING;
  }
}
