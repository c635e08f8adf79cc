package org.mrip.controller.core;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import org.mrip.proto.Block;
import org.mrip.proto.Limits;
import org.mrip.proto.Message;
import org.mrip.result.EngineStatus;

/**
 * The engines of a run: which are at work, which have fallen silent, and how many may be replaced.
 */
final class EngineRegistry {
  /** An engine is silent after this long, or ten times the longest wait for a checkpoint so far. */
  private static final double SILENT_SECONDS = 10;

  private static final double SILENT_FACTOR = 10;

  /**
   * A program that has closed its engine gets this long to show by its exit status that it crashed.
   */
  private static final double LINGER_SECONDS = 5;

  private final DoubleSupplier clock;
  private final List<EngineState> members = new ArrayList<>();
  private int crashes;
  private int losses;
  private int planned;
  private int ended;

  private double longestGap = Double.NaN;

  EngineRegistry(int engines, DoubleSupplier clock) {
    this.clock = clock;
    planned = engines;
  }

  /** Returns the live list of all engines, by number. */
  List<EngineState> members() {
    return members;
  }

  EngineState get(int engine) {
    return members.get(engine);
  }

  EngineState register() {
    EngineState member = new EngineState(members.size());
    members.add(member);
    return member;
  }

  void join(EngineState member, String host) {
    member.joined = true;
    member.host = host;
    member.since = clock.getAsDouble();
    member.joinedAt = member.since;
  }

  /** Notes an engine's next checkpoint. Returns false if no sound engine could have sent it. */
  boolean receive(EngineState member, Message.Checkpoint checkpoint) {
    member.measuresNamed += checkpoint.newMeasures().size();
    for (Block block : checkpoint.blocks()) {
      if (block.measure() >= member.measuresNamed) {
        return false;
      }
    }
    double now = clock.getAsDouble();
    if (!(now - member.since <= longestGap)) {
      longestGap = now - member.since;
    }
    member.since = now;
    member.worked = now - member.joinedAt;
    member.silent = false;
    member.closed = checkpoint.last();
    return ++member.received == checkpoint.sequence()
        && member.pending.size() <= Limits.WINDOW
        && member.measuresNamed <= Limits.MEASURES
        && (checkpoint.observations() >= member.observations || member.feeds.isEmpty());
  }

  void end(EngineState member, EngineStatus status) {
    ended += member.ending == null ? 1 : 0;
    member.ending = status;
    member.silent = false;
  }

  /** Uses up one replacement, if any is left for this kind of ending. */
  boolean mayReplace(EngineExit.Kind kind) {
    planned = Math.max(planned, members.size() - ended + 1);
    return kind == EngineExit.Kind.CRASHED
        ? crashes++ < Math.max(2, planned / 10)
        : losses++ < Math.max(8, 2 * planned);
  }

  boolean allEnded() {
    return ended == members.size();
  }

  /** Forgets the gaps of a journal's playback, in which time stood still. */
  void resume() {
    longestGap = Double.NaN;
    members.forEach(member -> member.since = clock.getAsDouble());
  }

  /** Returns the engines that have closed, and whose programs have been slow to exit since. */
  List<EngineState> lingering() {
    double now = clock.getAsDouble();
    return members.stream()
        .filter(
            member ->
                member.closed
                    && member.ending == null
                    && member.pending.isEmpty()
                    && now - member.since > LINGER_SECONDS)
        .toList();
  }

  /**
   * Marks and returns the engines that have just become silent. None is, until some checkpoint has
   * come.
   */
  List<EngineState> newlySilent(Predicate<EngineState> hasWork) {
    double deadline = clock.getAsDouble() - Math.max(SILENT_SECONDS, SILENT_FACTOR * longestGap);
    List<EngineState> silent =
        members.stream()
            .filter(
                member ->
                    member.joined
                        && member.isLive()
                        && hasWork.test(member)
                        && !member.silent
                        && member.pending.isEmpty()
                        && member.since < deadline)
            .toList();
    silent.forEach(member -> member.silent = true);
    return silent;
  }
}
