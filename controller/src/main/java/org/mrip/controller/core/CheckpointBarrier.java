package org.mrip.controller.core;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.mrip.controller.config.Pace;
import org.mrip.proto.Message;

/**
 * Decides when a checkpoint enters the estimate: at once in free pace, and by rounds in lockstep.
 */
final class CheckpointBarrier {
  private final Pace pace;
  private final List<EngineState> members;
  private final BiConsumer<EngineState, Message.Checkpoint> absorb;
  private final Set<EngineState> awaited = new HashSet<>();
  private long round;
  private int waiting;
  private boolean unseen;

  CheckpointBarrier(
      Pace pace, List<EngineState> members, BiConsumer<EngineState, Message.Checkpoint> absorb) {
    this.pace = pace;
    this.members = members;
    this.absorb = absorb;
  }

  /** Takes up the rounds where a journal left them. With no engine left, they start again. */
  void resume() {
    round =
        members.stream()
            .filter(EngineState::isLive)
            .mapToLong(member -> member.absorbed)
            .max()
            .orElse(0);
    awaited.clear();
    members.stream().filter(EngineState::isLive).forEach(this::admit);
  }

  /**
   * Takes in a new engine. One that comes after the first round is not waited for until it catches
   * up.
   */
  void admit(EngineState member) {
    member.behind = member.absorbed < round;
    if (pace == Pace.LOCKSTEP && !member.behind) {
      awaited.add(member);
    }
  }

  void arrive(EngineState member, Message.Checkpoint checkpoint) {
    if (pace == Pace.FREE || (member.behind && checkpoint.sequence() <= round)) {
      unseen = true;
      absorb.accept(member, checkpoint);
    } else {
      member.behind = false;
      member.pending.add(checkpoint);
      waiting++;
      awaited.remove(member);
    }
  }

  /** Stops waiting for an engine that has ended or fallen silent. */
  void release(EngineState member) {
    member.behind = member.pending.isEmpty();
    awaited.remove(member);
  }

  /** Absorbs the next round if it is complete. Returns whether there is new data to decide on. */
  boolean advance() {
    boolean complete = awaited.isEmpty() && waiting > 0;
    if (!complete && !unseen) {
      return false;
    }
    unseen = false;
    if (complete) {
      round++;
      for (EngineState member : members) {
        if (!member.pending.isEmpty()) {
          waiting--;
          absorb.accept(member, member.pending.remove());
          if (member.pending.isEmpty() && member.isLive()) {
            awaited.add(member);
          }
        }
      }
    }
    return true;
  }
}
