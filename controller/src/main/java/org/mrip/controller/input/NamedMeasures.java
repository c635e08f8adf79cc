package org.mrip.controller.input;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/** Finds a measure by the name in a cell, without making a string of it each time. */
final class NamedMeasures {
  private static final int SLOTS = 256;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and never leaves this class.
  private record Known(byte[] name, Measure measure) {}

  private final Engine engine;
  private final @Nullable Known[] recent = new Known[SLOTS];
  private final Set<String> names = new HashSet<>();

  NamedMeasures(Engine engine) {
    this.engine = engine;
  }

  boolean isRecent(Cells cells, int cell) {
    Known known = recent[cells.hash(cell) & (SLOTS - 1)];
    return known != null && cells.holds(cell, known.name);
  }

  Measure get(Cells cells, int cell) {
    int slot = cells.hash(cell) & (SLOTS - 1);
    Known known = recent[slot];
    if (known == null || !cells.holds(cell, known.name)) {
      known = new Known(cells.copy(cell), get(cells.text(cell)));
      recent[slot] = known;
    }
    return known.measure;
  }

  Measure get(String name) {
    names.add(name);
    return engine.measure(name);
  }

  boolean has(String name) {
    return names.contains(name);
  }

  boolean isEmpty() {
    return names.isEmpty();
  }
}
