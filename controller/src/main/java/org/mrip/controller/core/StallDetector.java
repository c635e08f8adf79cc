package org.mrip.controller.core;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.Pace;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.text.Figures;

/**
 * Finds engines that have stopped sending data, and one that keeps the others waiting in lockstep.
 */
final class StallDetector {
  /**
   * An engine has stalled after this long, or three times the longest gap so far if that is more.
   */
  private static final double STALL_SECONDS = 3;

  private static final double STALL_FACTOR = 3;

  /**
   * This share of an engine's running time is added to --idle-timeout, because the gap between its
   * checkpoints grows to 2.5% of that time.
   */
  private static final double CHECKPOINT_SHARE = 0.1;

  /**
   * An engine is slow if it has been busy this many times as long as the typical one, and this
   * long.
   */
  private static final double SLOW_FACTOR = 3;

  private static final double SLOW_SECONDS = 5;

  /** Engines are compared only after this many rounds. */
  private static final int SLOW_ROUNDS = 3;

  private final RunSpec spec;
  private final EngineRegistry registry;
  private boolean slowEngineReported;

  StallDetector(RunSpec spec, EngineRegistry registry) {
    this.spec = spec;
    this.registry = registry;
  }

  /** Says which engines have stalled and for how long, or returns nothing. */
  String describe(double now) {
    List<EngineState> stalled = stalled(now);
    if (stalled.isEmpty()) {
      return "";
    }
    double since = stalled.stream().mapToDouble(engine -> engine.waitingSince).max().orElseThrow();
    return (stalled.size() == 1 ? "engine " : "engines ")
        + Figures.list(stalled.stream().map(engine -> engine.id).toList())
        + (stalled.size() == 1 ? " has" : " have")
        + " sent nothing for "
        + Figures.duration(now - since);
  }

  /**
   * Whether no data can enter the estimate, so that the rate so far says nothing of the time left.
   */
  boolean holdsRun(double now) {
    List<EngineState> stalled = stalled(now);
    return !stalled.isEmpty()
        && (stalled.size() == expected().count()
            || (spec.pace() == Pace.LOCKSTEP
                && stalled.stream().anyMatch(engine -> !engine.lagging)));
  }

  /** Returns the engines that have sent nothing for longer than --idle-timeout allows. */
  List<EngineState> timedOut(double now) {
    return expected()
        .filter(
            engine ->
                now - engine.waitingSince
                    > (spec.terminating()
                        ? spec.idleSeconds() * (double) engine.lastSpanSize
                        : spec.idleSeconds() + CHECKPOINT_SHARE * engine.secondsWorked))
        .toList();
  }

  /** Returns a warning the first time that one engine is found to hold the others up, or null. */
  @Nullable String slowEngineWarning() {
    if (slowEngineReported || spec.pace() != Pace.LOCKSTEP || spec.recorded()) {
      return null;
    }
    List<EngineState> byTime =
        registry.all().stream()
            .filter(engine -> engine.isLive() && !engine.lagging && engine.included >= SLOW_ROUNDS)
            .sorted(Comparator.comparingDouble(engine -> engine.busySeconds))
            .toList();
    if (byTime.size() < 2) {
      return null;
    }
    EngineState slowest = byTime.get(byTime.size() - 1);
    slowEngineReported =
        slowest.busySeconds
            > Math.max(SLOW_SECONDS, SLOW_FACTOR * byTime.get((byTime.size() - 1) / 2).busySeconds);
    return slowEngineReported
        ? "engine "
            + slowest.id
            + " is much slower than the others, which wait for it in lockstep; --pace free lets"
            + " each go at its own speed"
        : null;
  }

  private List<EngineState> stalled(double now) {
    double limit = Math.max(STALL_SECONDS, STALL_FACTOR * registry.longestGap());
    return expected().filter(engine -> now - engine.waitingSince > limit).toList();
  }

  /** Returns the engines that have work, and are not waiting for the controller. */
  private Stream<EngineState> expected() {
    return registry.all().stream()
        .filter(
            engine ->
                !spec.recorded()
                    && engine.joined
                    && engine.isLive()
                    && engine.pending.isEmpty()
                    && (!spec.terminating() || engine.assigned.count() > 0 || engine.silent));
  }
}
