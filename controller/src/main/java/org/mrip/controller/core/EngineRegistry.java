package org.mrip.controller.core;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import org.mrip.proto.Block;
import org.mrip.proto.Limits;
import org.mrip.proto.Message;
import org.mrip.result.EngineStatus;

/** The engines of a run, their time-outs, and the limits on replacing them. */
final class EngineRegistry {
  /** An engine is silent after this long, or ten times the longest gap so far if that is more. */
  private static final double SILENT_SECONDS = 10;

  private static final double SILENT_FACTOR = 10;

  /** How long after an engine's last checkpoint to wait for its program's exit status. */
  private static final double EXIT_WAIT_SECONDS = 5;

  private final DoubleSupplier clock;
  private final List<EngineState> engines = new ArrayList<>();
  private int crashes;
  private int losses;
  private int runSize;
  private int ended;

  private double longestGap = Double.NaN;

  EngineRegistry(int initialEngines, DoubleSupplier clock) {
    this.clock = clock;
    runSize = initialEngines;
  }

  /** Returns all engines by number. The list grows as engines are registered. */
  List<EngineState> all() {
    return engines;
  }

  EngineState get(int id) {
    return engines.get(id);
  }

  EngineState register() {
    EngineState engine = new EngineState(engines.size());
    engines.add(engine);
    return engine;
  }

  void join(EngineState engine, String host) {
    engine.joined = true;
    engine.host = host;
    engine.waitingSince = clock.getAsDouble();
    engine.joinedAt = engine.waitingSince;
  }

  /** Records an engine's next checkpoint. Returns false if it violates the protocol. */
  boolean receive(EngineState engine, Message.Checkpoint checkpoint) {
    engine.measuresNamed += checkpoint.newMeasures().size();
    for (Block block : checkpoint.blocks()) {
      if (block.measure() >= engine.measuresNamed) {
        return false;
      }
    }
    double now = clock.getAsDouble();
    if (!(now - engine.waitingSince <= longestGap)) {
      longestGap = now - engine.waitingSince;
    }
    engine.busySeconds += now - engine.waitingSince;
    engine.waitingSince = now;
    engine.secondsWorked = now - engine.joinedAt;
    engine.silent = false;
    engine.sentLast = checkpoint.last();
    return ++engine.received == checkpoint.sequence()
        && engine.pending.size() <= Limits.WINDOW
        && engine.measuresNamed <= Limits.MEASURES
        && (checkpoint.observations() >= engine.observations || engine.destinations.isEmpty());
  }

  void end(EngineState engine, EngineStatus status) {
    ended += engine.endStatus == null ? 1 : 0;
    engine.endStatus = status;
    engine.silent = false;
  }

  /** Counts one replacement for this kind of exit. Returns false if the limit is exceeded. */
  boolean tryUseReplacement(EngineExit.Kind kind) {
    runSize = Math.max(runSize, engines.size() - ended + 1);
    return kind == EngineExit.Kind.CRASHED
        ? crashes++ < Math.max(2, runSize / 10)
        : losses++ < Math.max(8, 2 * runSize);
  }

  /** Returns the longest wait for a checkpoint so far, or 0. */
  double longestGap() {
    return Double.isNaN(longestGap) ? 0 : longestGap;
  }

  boolean allEnded() {
    return ended == engines.size();
  }

  /** Resets the time-outs after a replay, whose gaps between checkpoints were not real. */
  void resume() {
    longestGap = Double.NaN;
    for (EngineState engine : engines) {
      engine.waitingSince = clock.getAsDouble();
      engine.busySeconds = 0;
    }
  }

  /** Returns the engines whose programs have not exited in time after their last checkpoint. */
  List<EngineState> slowToExit() {
    double now = clock.getAsDouble();
    return engines.stream()
        .filter(
            engine ->
                engine.sentLast
                    && engine.endStatus == null
                    && engine.pending.isEmpty()
                    && now - engine.waitingSince > EXIT_WAIT_SECONDS)
        .toList();
  }

  /** Marks and returns newly silent engines. There are none before the run's first checkpoint. */
  List<EngineState> newlySilent(Predicate<EngineState> hasWork) {
    double deadline = clock.getAsDouble() - Math.max(SILENT_SECONDS, SILENT_FACTOR * longestGap);
    List<EngineState> silent =
        engines.stream()
            .filter(
                engine ->
                    engine.joined
                        && engine.isLive()
                        && hasWork.test(engine)
                        && !engine.silent
                        && engine.pending.isEmpty()
                        && engine.waitingSince < deadline)
            .toList();
    silent.forEach(engine -> engine.silent = true);
    return silent;
  }
}
