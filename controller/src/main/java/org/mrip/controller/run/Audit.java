package org.mrip.controller.run;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.text.Figures;
import org.mrip.proto.Message;

/**
 * Checks that a run is the experiment that the user meant: parameters are read, and seeds are used.
 */
final class Audit {
  /** The first check comes once the engines have made this many observations each. */
  private static final int FIRST = 1024;

  private static final String SEEDING =
      "draw from engine.random(NAME), or seed your own generator from the variable MRIP_SEED or"
          + " from {seed} in the arguments";

  private final Settings settings;
  private final List<Member> members;
  private final Twins twins = new Twins();
  final Repeats repeats = new Repeats();
  private final Set<String> parametersRead = new TreeSet<>();
  private long checked;

  Audit(Settings settings, List<Member> members) {
    this.settings = settings;
    this.members = members;
  }

  void record(Member member, Message.Checkpoint checkpoint) {
    parametersRead.addAll(checkpoint.newParameters());
    twins.record(member, checkpoint);
  }

  boolean isDue(long observations) {
    return observations >= Math.max(2 * checked, (long) FIRST * members.size());
  }

  /** Returns what is wrong, or null. */
  @Nullable String check(long observations) {
    checked = observations;
    for (String name : settings.parameters().keySet()) {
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
    List<Integer> copies = Twins.among(members);
    if (copies.isEmpty()) {
      return null;
    }
    return settings.recorded()
        ? "files "
            + Figures.list(copies.stream().map(id -> id + 1).toList())
            + ", in the order given, hold the same values; each replication needs a seed of its own"
        : "engines "
            + Figures.list(copies)
            + " give identical output, so they ignore their seeds; "
            + SEEDING;
  }
}
