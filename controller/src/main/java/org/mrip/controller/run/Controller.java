package org.mrip.controller.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.text.Figures;
import org.mrip.proto.Limits;
import org.mrip.proto.Message;
import org.mrip.result.EngineStatus;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

/**
 * The state machine of one run. Every kind of run drives this class: TCP, threads, files and
 * studies.
 *
 * <p>One thread calls it. In lockstep, its result depends only on what each engine sends, and not
 * on when or how often, so long as no engine is lost or falls silent.
 */
public final class Controller {
  private final Settings settings;
  private final DoubleSupplier clock;
  private final Decisions decisions;
  private final Ledger ledger;
  private final Measures measures;
  private final Roster roster;
  private final Barrier barrier;
  private final List<Member> unacknowledged = new ArrayList<>();
  private boolean replaying;
  private boolean aborted;

  /** Whether an engine has finished by itself since the run was started or resumed. */
  private boolean someFinished;

  private double origin;

  /** Makes a run that has not started. The clock gives seconds. */
  public Controller(Settings settings, DoubleSupplier clock, Decisions decisions) {
    this.settings = settings;
    this.clock = clock;
    this.decisions = decisions;
    ledger = new Ledger(settings, this::now);
    measures = ledger.measures;
    roster = ledger.roster;
    barrier = new Barrier(settings.pace(), roster.members(), this::absorb);
    origin = clock.getAsDouble();
  }

  /** Plays back an event of this run's past, before it starts. */
  public void replay(Event event) {
    replaying = true;
    ledger.replay(event);
  }

  /**
   * Starts the run, or goes on from what was played back.
   *
   * @param survivors whether engines from before may come back; if not, new ones take their places
   */
  public void start(boolean survivors) {
    if (replaying) {
      origin = clock.getAsDouble() - ledger.secondsBefore;
      replaying = false;
      roster.resume();
      checkTime();
      if (!isOver() && measures.observations() > 0) {
        decide();
      }
      if (isOver()) {
        return;
      }
      roster.members().stream()
          .filter(member -> !survivors && member.ending == null)
          .forEach(
              member -> retire(member, member.closed ? EngineStatus.FINISHED : EngineStatus.LOST));
      barrier.resume();
    }
    add(
        settings.engines()
            - (int) roster.members().stream().filter(member -> member.ending == null).count());
  }

  /** Launches more engines, each on a stretch of random numbers that none has had. */
  public void add(int engines) {
    int first = roster.members().size();
    for (int i = 0; i < engines; i++) {
      barrier.admit(roster.enrol());
      decisions.record(new Event.Enrolled());
    }
    for (int i = 0; i < engines && !isOver(); i++) {
      decisions.launch(first + i);
    }
  }

  /** Returns how many engines have been enrolled, which is also the next one's number. */
  public int engines() {
    return roster.members().size();
  }

  /** Whether this engine was launched and has not ended. */
  public boolean expects(int engine) {
    return engine >= 0 && engine < engines() && roster.get(engine).ending == null;
  }

  /** Whether this engine was launched and came to the end of its work by itself. */
  public boolean hasFinished(int engine) {
    return engine >= 0 && engine < engines() && roster.get(engine).ending == EngineStatus.FINISHED;
  }

  /** Acknowledges an engine's checkpoints again, since it may not have heard. */
  public void remind(int engine) {
    Member member = roster.get(engine);
    if (member.absorbed > 0 && !unacknowledged.contains(member)) {
      unacknowledged.add(member);
      acknowledge();
    }
  }

  /** Returns an engine's last checkpoint that is in the estimate. */
  public long acknowledged(int engine) {
    return roster.get(engine).absorbed;
  }

  public void joined(int engine, String host) {
    if (!roster.get(engine).joined) {
      roster.join(roster.get(engine), host);
      decisions.record(new Event.Joined(engine, host));
    }
  }

  /** Takes a checkpoint. One that has come before is ignored, so that each block counts once. */
  public void checkpoint(int engine, Message.Checkpoint checkpoint) {
    Member member = roster.get(engine);
    if (isOver() || checkpoint.sequence() <= member.received || !member.isLive()) {
      return;
    }
    if (!roster.receive(member, checkpoint)) {
      abort("engine " + engine + " broke the protocol at its checkpoint " + checkpoint.sequence());
      return;
    }
    barrier.arrive(member, checkpoint);
    proceed();
  }

  /**
   * Notes that an engine has ended. One that did not finish is replaced, a bounded number of times.
   */
  public void ended(int engine, Ending ending) {
    Member member = roster.get(engine);
    // Once the run is over, only an engine that had closed before can have ended by itself.
    if (member.ending != null || (isOver() && !member.closed)) {
      return;
    }
    retire(
        member, ending.kind() == Ending.Kind.FINISHED ? EngineStatus.FINISHED : EngineStatus.LOST);
    someFinished |= ending.kind() == Ending.Kind.FINISHED;
    if (ending.kind() == Ending.Kind.CRASHED || ending.kind() == Ending.Kind.VANISHED) {
      replace(member, ending);
    }
    proceed();
  }

  /**
   * Notes that an engine is out of reach for now, so that it is waited for and not taken as silent.
   */
  public void excuse(int engine) {
    roster.get(engine).since = now();
  }

  /** Lets time pass: the cap on it may fire, and engines may be found silent. */
  public void tick() {
    checkTime();
    if (isOver()) {
      return;
    }
    for (Member member : roster.lingering()) {
      ended(member.id, Ending.finished());
    }
    boolean terminating = settings.design().terminating();
    for (Member member :
        roster.newlySilent(
            each -> !settings.recorded() && (!terminating || each.assigned.count() > 0))) {
      String consequence = "";
      if (terminating) {
        consequence =
            "; its work from replication "
                + member.assigned.first()
                + " goes to another engine too";
      } else if (settings.pace() == Pace.LOCKSTEP) {
        consequence = "; the run does not wait for it, so its seed may not repeat it";
      }
      note(
          "engine "
              + member.id
              + " has sent nothing for "
              + Figures.duration(now() - member.since)
              + consequence);
      barrier.release(member);
      ledger.sequencer.release(member);
    }
    proceed();
  }

  /** Ends the run if its time is up. */
  public void checkTime() {
    if (!isOver() && now() >= settings.caps().seconds()) {
      end("the run reached --max-time");
    }
  }

  /**
   * Fails the run for good. A fault that comes to light while the engines stop still overturns the
   * result.
   */
  public void fail(String reason, boolean usage) {
    if (ledger.closed == null || ledger.closed.status() != RunStatus.FAILED) {
      var unused = measures.conclude();
      ledger.closed = new Event.Closed(RunStatus.FAILED, now(), List.of(), reason, usage);
    }
  }

  /**
   * Fails a run that is not over, for a reason that casts no doubt on its data, so that it can be
   * resumed.
   */
  public void abort(String reason) {
    if (!isOver()) {
      aborted = true;
      fail(reason, false);
    }
  }

  public void interrupt() {
    if (!isOver()) {
      var unused = measures.conclude();
      close(RunStatus.INTERRUPTED);
    }
  }

  /** Records how a run that is over has ended, once its engines have stopped. */
  public void seal() {
    Event.Closed end = requireNonNull(ledger.closed);
    if (!aborted) {
      roster
          .members()
          .forEach(
              member -> decisions.record(new Event.Ended(member.id, member.result().status())));
      decisions.record(
          new Event.Closed(
              end.status(),
              end.seconds(),
              List.copyOf(ledger.notes),
              end.error(),
              end.usageError()));
    }
  }

  /** Tells the user something now, and again with the result. */
  public void note(String text) {
    if (!ledger.notes.contains(text)) {
      ledger.notes.add(text);
      decisions.advise(text);
    }
  }

  /** Whether the run has ended, so that the engines should stop. */
  public boolean isOver() {
    return ledger.closed != null;
  }

  /** Whether the run failed because of something that the user gave. */
  public boolean isUsageError() {
    return ledger.closed != null && ledger.closed.usageError();
  }

  public Progress progress() {
    return ledger.progress(now());
  }

  /** Returns the result of a run that is over. */
  public Result result() {
    return ledger.result();
  }

  /** Returns the seconds that the run has lasted, over all its sittings. */
  private double now() {
    return replaying ? ledger.secondsBefore : clock.getAsDouble() - origin;
  }

  private void retire(Member member, EngineStatus status) {
    roster.end(member, status);
    barrier.release(member);
    ledger.sequencer.release(member);
    decisions.record(new Event.Ended(member.id, status));
  }

  private void replace(Member member, Ending ending) {
    String what = "engine " + member.id + " " + ending.how();
    if (isOver()) {
      note(what);
    } else if (roster.mayReplace(ending.kind())) {
      note("engine " + engines() + " replaces engine " + member.id + ", which " + ending.how());
      add(1);
    } else if (ending.kind() == Ending.Kind.CRASHED) {
      fail(
          "engines keep crashing, and to leave out their crashes would bias the answer; " + what,
          false);
    } else {
      note(what + "; too many have been lost to replace it");
    }
  }

  private void absorb(Member member, Message.Checkpoint checkpoint) {
    ledger.absorb(member, checkpoint);
    decisions.record(new Event.Absorbed(member.id, checkpoint));
    unacknowledged.add(member);
  }

  private void proceed() {
    while (!isOver()) {
      boolean arrived = barrier.advance();
      if (!ledger.extendPrefix() && !arrived) {
        break;
      }
      decisions.record(new Event.Reviewed(now()));
      measures.review(now(), settings.recorded() ? text -> {} : decisions::advise);
      decide();
      acknowledge();
    }
    acknowledge();
    boolean waitsForHosts = settings.source() == Source.SERVED && !someFinished;
    if (!isOver() && roster.allEnded() && !waitsForHosts) {
      end(settings.recorded() ? null : "every engine ended before the targets were met");
    }
  }

  /** Lets engines go on, unless the run is over, or they must wait for work. */
  private void acknowledge() {
    unacknowledged.removeIf(
        member -> {
          boolean idle =
              settings.design().terminating()
                  && member.isLive()
                  && !ledger.sequencer.assign(member, engines());
          if (!idle && !isOver()) {
            member.since = now();
            decisions.acknowledge(member.id, new Message.Ack(member.absorbed, member.assigned));
          }
          return !idle;
        });
  }

  private void decide() {
    if (measures.namesSeen() > Limits.MEASURES) {
      fail(
          "the engines have named more than " + Figures.count(Limits.MEASURES) + " measures",
          false);
    } else if (measures.isCapped()) {
      end("the run reached --max-observations");
    } else if (!settings.recorded() && measures.areSettled()) {
      end(null);
    } else if (ledger.audit.isDue(measures.observations())) {
      audit();
    }
  }

  /** Ends the run on the data that it has, and gives the reason if a target is unmet. */
  private void end(@Nullable String reason) {
    boolean met = measures.conclude();
    if (!met && reason != null) {
      ledger.notes.add(reason);
    }
    close(met ? RunStatus.CONVERGED : RunStatus.UNMET);
  }

  private void close(RunStatus status) {
    ledger.closed = new Event.Closed(status, now(), List.of(), "", false);
    audit();
  }

  private void audit() {
    String wrong = ledger.audit.check(measures.observations());
    if (wrong != null) {
      fail(wrong, true);
    }
  }
}
