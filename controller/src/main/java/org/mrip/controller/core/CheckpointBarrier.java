package org.mrip.controller.core;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.mrip.controller.config.Pace;
import org.mrip.proto.Message;

/** Includes checkpoints in the estimate: at once in free pace, and by rounds in lockstep. */
final class CheckpointBarrier {
  private final Pace pace;
  private final List<EngineState> engines;
  private final BiConsumer<EngineState, Message.Checkpoint> include;
  private final Set<EngineState> awaited = new HashSet<>();
  private long round;
  private int pendingCount;
  private boolean hasUncheckedData;

  CheckpointBarrier(
      Pace pace, List<EngineState> engines, BiConsumer<EngineState, Message.Checkpoint> include) {
    this.pace = pace;
    this.engines = engines;
    this.include = include;
  }

  /** Continues from the journal's last round, or from round 0 if no engine is still running. */
  void resume() {
    round =
        engines.stream()
            .filter(EngineState::isLive)
            .mapToLong(engine -> engine.included)
            .max()
            .orElse(0);
    awaited.clear();
    engines.stream().filter(EngineState::isLive).forEach(this::add);
  }

  /** Adds an engine. If it joins late, no round waits for it until it has caught up. */
  void add(EngineState engine) {
    engine.lagging = engine.included < round;
    if (pace == Pace.LOCKSTEP && !engine.lagging) {
      awaited.add(engine);
    }
  }

  void receive(EngineState engine, Message.Checkpoint checkpoint) {
    if (pace == Pace.FREE || (engine.lagging && checkpoint.sequence() <= round)) {
      hasUncheckedData = true;
      include.accept(engine, checkpoint);
    } else {
      engine.lagging = false;
      engine.pending.add(checkpoint);
      pendingCount++;
      awaited.remove(engine);
    }
  }

  /** Stops waiting for an engine that has ended or fallen silent. */
  void release(EngineState engine) {
    engine.lagging = engine.pending.isEmpty();
    awaited.remove(engine);
  }

  /** Includes the next round if it is complete. Returns whether there is new data to check. */
  boolean advance() {
    boolean complete = awaited.isEmpty() && pendingCount > 0;
    if (!complete && !hasUncheckedData) {
      return false;
    }
    hasUncheckedData = false;
    if (complete) {
      round++;
      for (EngineState engine : engines) {
        if (!engine.pending.isEmpty()) {
          pendingCount--;
          include.accept(engine, engine.pending.remove());
          if (engine.pending.isEmpty() && engine.isLive()) {
            awaited.add(engine);
          }
        }
      }
    }
    return true;
  }
}
