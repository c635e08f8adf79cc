package org.mrip.controller.run;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.mrip.proto.Message;

/**
 * Decides when a checkpoint enters the estimate: at once in free pace, and by rounds in lockstep.
 */
final class Barrier {
  private final Pace pace;
  private final List<Member> members;
  private final BiConsumer<Member, Message.Checkpoint> absorb;
  private final Set<Member> awaited = new HashSet<>();
  private long round;
  private int waiting;
  private boolean unseen;

  Barrier(Pace pace, List<Member> members, BiConsumer<Member, Message.Checkpoint> absorb) {
    this.pace = pace;
    this.members = members;
    this.absorb = absorb;
  }

  /** Takes up the rounds where a journal left them. With no engine left, they start again. */
  void resume() {
    round =
        members.stream()
            .filter(Member::isLive)
            .mapToLong(member -> member.absorbed)
            .max()
            .orElse(0);
    awaited.clear();
    members.stream().filter(Member::isLive).forEach(this::admit);
  }

  /**
   * Takes in a new engine. One that comes after the first round is not waited for until it catches
   * up.
   */
  void admit(Member member) {
    member.behind = member.absorbed < round;
    if (pace == Pace.LOCKSTEP && !member.behind) {
      awaited.add(member);
    }
  }

  void arrive(Member member, Message.Checkpoint checkpoint) {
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
  void release(Member member) {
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
      for (Member member : members) {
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
