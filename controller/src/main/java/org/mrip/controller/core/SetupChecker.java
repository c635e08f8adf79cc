package org.mrip.controller.core;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.text.Figures;
import org.mrip.proto.Message;

/** Checks that the model reads the parameters that it was given, and uses its seeds. */
final class SetupChecker {
  /** The first check comes after this many observations per engine. */
  private static final int FIRST_CHECK = 1024;

  private static final String SEEDING_ADVICE =
      "draw from engine.random(NAME), or seed your own generator from the variable MRIP_SEED or"
          + " from {seed} in the arguments";

  private final RunSpec spec;
  private final List<EngineState> engines;
  private final DuplicateStreamDetector duplicateStreams = new DuplicateStreamDetector();
  final DuplicateReplicationDetector duplicateReplications = new DuplicateReplicationDetector();
  private final Set<String> parametersRead = new TreeSet<>();
  private long checkedAt;

  SetupChecker(RunSpec spec, List<EngineState> engines) {
    this.spec = spec;
    this.engines = engines;
  }

  void record(EngineState engine, Message.Checkpoint checkpoint) {
    parametersRead.addAll(checkpoint.newParameters());
    duplicateStreams.record(engine, checkpoint);
  }

  boolean isDue(long observations) {
    return observations >= Math.max(2 * checkedAt, (long) FIRST_CHECK * engines.size());
  }

  /** Returns a message that describes the problem, or null if there is none. */
  @Nullable String check(long observations) {
    checkedAt = observations;
    for (String name : spec.simulation().parameters().keySet()) {
      if (observations > 0 && !parametersRead.contains(name)) {
        return "the model has no parameter \""
            + name
            + "\"; it reads: "
            + Figures.list(parametersRead);
      }
    }
    if (duplicateReplications.hasDuplicates()) {
      return "replications in a row give identical values, as if seeded from the clock; "
          + SEEDING_ADVICE;
    }
    List<Integer> copies = DuplicateStreamDetector.findDuplicates(engines);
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
            + SEEDING_ADVICE;
  }
}
