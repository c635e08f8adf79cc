package org.mrip.controller.core;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.Pace;
import org.mrip.controller.config.RunSpec;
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
  private final RunSpec spec;
  private final DoubleSupplier clock;
  private final ControllerActions actions;
  private final RunState state;
  private final MeasureSet measures;
  private final EngineRegistry registry;
  private final CheckpointBarrier barrier;
  private final List<EngineState> unacknowledged = new ArrayList<>();
  private boolean replaying;
  private boolean aborted;

  /** Whether an engine has finished by itself since the run was started or resumed. */
  private boolean someFinished;

  private double origin;

  /** Makes a run that has not started. The clock gives seconds. */
  public Controller(RunSpec spec, DoubleSupplier clock, ControllerActions actions) {
    this.spec = spec;
    this.clock = clock;
    this.actions = actions;
    state = new RunState(spec, this::now);
    measures = state.measures;
    registry = state.registry;
    barrier = new CheckpointBarrier(spec.pace(), registry.members(), this::absorb);
    origin = clock.getAsDouble();
  }

  /** Plays back an event of this run's past, before it starts. */
  public void replay(RunEvent event) {
    replaying = true;
    state.replay(event);
  }

  /**
   * Starts the run, or goes on from what was played back.
   *
   * @param survivors whether engines from before may come back; if not, new ones take their places
   */
  public void start(boolean survivors) {
    if (replaying) {
      origin = clock.getAsDouble() - state.secondsBefore;
      replaying = false;
      registry.resume();
      checkTime();
      if (!isOver() && measures.observations() > 0) {
        decide();
      }
      if (isOver()) {
        return;
      }
      registry.members().stream()
          .filter(member -> !survivors && member.ending == null)
          .forEach(
              member -> retire(member, member.closed ? EngineStatus.FINISHED : EngineStatus.LOST));
      barrier.resume();
    }
    add(
        spec.engines()
            - (int) registry.members().stream().filter(member -> member.ending == null).count());
  }

  /** Launches more engines, each on a stretch of random numbers that none has had. */
  public void add(int engines) {
    int first = registry.members().size();
    for (int i = 0; i < engines; i++) {
      barrier.admit(registry.register());
      actions.record(new RunEvent.Registered());
    }
    for (int i = 0; i < engines && !isOver(); i++) {
      actions.launch(first + i);
    }
  }

  /** Returns how many engines have been enrolled, which is also the next one's number. */
  public int engines() {
    return registry.members().size();
  }

  /** Whether this engine was launched and has not ended. */
  public boolean expects(int engine) {
    return engine >= 0 && engine < engines() && registry.get(engine).ending == null;
  }

  /** Whether this engine was launched and came to the end of its work by itself. */
  public boolean hasFinished(int engine) {
    return engine >= 0
        && engine < engines()
        && registry.get(engine).ending == EngineStatus.FINISHED;
  }

  /** Acknowledges an engine's checkpoints again, since it may not have heard. */
  public void remind(int engine) {
    EngineState member = registry.get(engine);
    if (member.absorbed > 0 && !unacknowledged.contains(member)) {
      unacknowledged.add(member);
      acknowledge();
    }
  }

  /** Returns an engine's last checkpoint that is in the estimate. */
  public long acknowledged(int engine) {
    return registry.get(engine).absorbed;
  }

  public void joined(int engine, String host) {
    if (!registry.get(engine).joined) {
      registry.join(registry.get(engine), host);
      actions.record(new RunEvent.Joined(engine, host));
    }
  }

  /** Takes a checkpoint. One that has come before is ignored, so that each block counts once. */
  public void checkpoint(int engine, Message.Checkpoint checkpoint) {
    EngineState member = registry.get(engine);
    if (isOver() || checkpoint.sequence() <= member.received || !member.isLive()) {
      return;
    }
    if (!registry.receive(member, checkpoint)) {
      abort("engine " + engine + " broke the protocol at its checkpoint " + checkpoint.sequence());
      return;
    }
    barrier.arrive(member, checkpoint);
    proceed();
  }

  /**
   * Notes that an engine has ended. One that did not finish is replaced, a bounded number of times.
   */
  public void ended(int engine, EngineExit ending) {
    EngineState member = registry.get(engine);
    // Once the run is over, only an engine that had closed before can have ended by itself.
    if (member.ending != null || (isOver() && !member.closed)) {
      return;
    }
    retire(
        member,
        ending.kind() == EngineExit.Kind.FINISHED ? EngineStatus.FINISHED : EngineStatus.LOST);
    someFinished |= ending.kind() == EngineExit.Kind.FINISHED;
    if (ending.kind() == EngineExit.Kind.CRASHED || ending.kind() == EngineExit.Kind.VANISHED) {
      replace(member, ending);
    }
    proceed();
  }

  /**
   * Notes that an engine is out of reach for now, so that it is waited for and not taken as silent.
   */
  public void excuse(int engine) {
    registry.get(engine).since = now();
  }

  /** Lets time pass: the cap on it may fire, and engines may be found silent. */
  public void tick() {
    checkTime();
    if (isOver()) {
      return;
    }
    for (EngineState member : registry.lingering()) {
      ended(member.id, EngineExit.finished());
    }
    boolean terminating = spec.terminating();
    for (EngineState member :
        registry.newlySilent(
            each -> !spec.recorded() && (!terminating || each.assigned.count() > 0))) {
      String consequence = "";
      if (terminating) {
        consequence =
            "; its work from replication "
                + member.assigned.first()
                + " goes to another engine too";
      } else if (spec.pace() == Pace.LOCKSTEP) {
        consequence = "; the run does not wait for it, so its seed may not repeat it";
      }
      note(
          "engine "
              + member.id
              + " has sent nothing for "
              + Figures.duration(now() - member.since)
              + consequence);
      barrier.release(member);
      state.scheduler.release(member);
    }
    proceed();
  }

  /** Ends the run if its time is up. */
  public void checkTime() {
    if (!isOver() && now() >= spec.limits().maxSeconds()) {
      end("the run reached --max-time");
    }
  }

  /**
   * Fails the run for good. A fault that comes to light while the engines stop still overturns the
   * result.
   */
  public void fail(String reason, boolean usage) {
    if (state.closed == null || state.closed.status() != RunStatus.FAILED) {
      var unused = measures.conclude();
      state.closed = new RunEvent.Closed(RunStatus.FAILED, now(), List.of(), reason, usage, null);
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
    RunEvent.Closed end = requireNonNull(state.closed);
    if (!aborted) {
      registry
          .members()
          .forEach(
              member -> actions.record(new RunEvent.Ended(member.id, member.result().status())));
      actions.record(
          new RunEvent.Closed(
              end.status(),
              end.seconds(),
              List.copyOf(state.notes),
              end.error(),
              end.usageError(),
              result()));
    }
  }

  /** Tells the user something now, and again with the result. */
  public void note(String text) {
    if (!state.notes.contains(text)) {
      state.notes.add(text);
      actions.warn(text);
    }
  }

  /** Whether the run has ended, so that the engines should stop. */
  public boolean isOver() {
    return state.closed != null;
  }

  /** Whether the run failed because of something that the user gave. */
  public boolean isUsageError() {
    return state.closed != null && state.closed.usageError();
  }

  public RunProgress progress() {
    return state.progress(now());
  }

  /**
   * Returns the final state of a replayed run, with the rows of its stored result. They differ from
   * the replayed ones if the run was made under another version's rule.
   */
  public RunProgress progress(Result stored) {
    RunProgress replayed = progress();
    return new RunProgress(
        stored.seconds(),
        stored.measures().stream().map(state::finalRow).toList(),
        replayed.engines());
  }

  /** Returns the result of a run that is over. */
  public Result result() {
    return state.result();
  }

  /** Returns the seconds that the run has lasted, over all its sittings. */
  private double now() {
    return replaying ? state.secondsBefore : clock.getAsDouble() - origin;
  }

  private void retire(EngineState member, EngineStatus status) {
    registry.end(member, status);
    barrier.release(member);
    state.scheduler.release(member);
    actions.record(new RunEvent.Ended(member.id, status));
  }

  private void replace(EngineState member, EngineExit ending) {
    String what = "engine " + member.id + " " + ending.how();
    if (isOver()) {
      note(what);
    } else if (registry.mayReplace(ending.kind())) {
      note("engine " + engines() + " replaces engine " + member.id + ", which " + ending.how());
      add(1);
    } else if (ending.kind() == EngineExit.Kind.CRASHED) {
      fail(
          "engines keep crashing, and to leave out their crashes would bias the answer; " + what,
          false);
    } else {
      note(what + "; too many have been lost to replace it");
    }
  }

  private void absorb(EngineState member, Message.Checkpoint checkpoint) {
    state.absorb(member, checkpoint);
    actions.record(new RunEvent.Absorbed(member.id, checkpoint));
    unacknowledged.add(member);
  }

  private void proceed() {
    while (!isOver()) {
      boolean arrived = barrier.advance();
      if (!state.extendPrefix() && !arrived) {
        break;
      }
      actions.record(new RunEvent.Reviewed(now()));
      measures.review(now(), spec.recorded() ? text -> {} : actions::warn);
      decide();
      acknowledge();
    }
    acknowledge();
    boolean waitsForHosts = spec.network().isServed() && !someFinished;
    if (!isOver() && registry.allEnded() && !waitsForHosts) {
      end(spec.recorded() ? null : "every engine ended before the targets were met");
    }
  }

  /** Lets engines go on, unless the run is over, or they must wait for work. */
  private void acknowledge() {
    unacknowledged.removeIf(
        member -> {
          boolean idle =
              spec.terminating() && member.isLive() && !state.scheduler.assign(member, engines());
          if (!idle && !isOver()) {
            member.since = now();
            actions.acknowledge(member.id, new Message.Ack(member.absorbed, member.assigned));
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
    } else if (!spec.recorded() && measures.areSettled()) {
      end(null);
    } else if (state.audit.isDue(measures.observations())) {
      audit();
    }
  }

  /** Ends the run on the data that it has, and gives the reason if a target is unmet. */
  private void end(@Nullable String reason) {
    boolean met = measures.conclude();
    if (!met && reason != null) {
      state.notes.add(reason);
    }
    close(met ? RunStatus.CONVERGED : RunStatus.UNMET);
  }

  private void close(RunStatus status) {
    state.closed = new RunEvent.Closed(status, now(), List.of(), "", false, null);
    audit();
  }

  private void audit() {
    String wrong = state.audit.check(measures.observations());
    if (wrong != null) {
      fail(wrong, true);
    }
  }
}
