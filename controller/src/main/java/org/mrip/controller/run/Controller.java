package org.mrip.controller.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.text.Figures;
import org.mrip.proto.Block;
import org.mrip.proto.Limits;
import org.mrip.proto.Message;
import org.mrip.result.EngineResult;
import org.mrip.result.EngineStatus;
import org.mrip.result.MeasureResult;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

/**
 * The state machine of one run. Every kind of run drives this class: TCP, threads, files and
 * studies.
 *
 * <p>One thread calls it. In lockstep, its result depends only on what each engine sends, and not
 * on when, so long as no engine is lost or falls silent.
 */
public final class Controller {
  /**
   * Parameters and copies are first checked once the engines have made this many observations each.
   */
  private static final int FIRST_AUDIT = 1024;

  private final Settings settings;
  private final DoubleSupplier clock;
  private final Decisions decisions;
  private final Measures measures;
  private final Roster roster;
  private final Barrier barrier;
  private final Twins twins = new Twins();
  private final Set<String> parametersRead = new TreeSet<>();
  private final List<String> notes = new ArrayList<>();

  private long nextAudit;
  private @Nullable RunStatus status;
  private @Nullable String error;
  private boolean usageError;
  private double seconds;

  /** Makes a run that has not started. The clock gives seconds since it did. */
  public Controller(Settings settings, DoubleSupplier clock, Decisions decisions) {
    this.settings = settings;
    this.clock = clock;
    this.decisions = decisions;
    measures = new Measures(settings);
    roster = new Roster(settings.engines(), clock);
    barrier = new Barrier(settings.pace(), roster.members(), this::absorb);
    nextAudit = (long) FIRST_AUDIT * settings.engines();
  }

  /** Launches the engines. */
  public void start() {
    for (int i = 0; i < settings.engines(); i++) {
      enrol();
    }
    for (int i = 0; i < settings.engines() && !isOver(); i++) {
      decisions.launch(i);
    }
  }

  /** Notes parameters that the launch uses, which the model need not read. */
  public void consume(Collection<String> parameters) {
    parametersRead.addAll(parameters);
  }

  /** Whether this engine was launched and may still send. */
  public boolean expects(int engine) {
    return engine >= 0 && engine < roster.members().size() && roster.get(engine).ending == null;
  }

  /** Whether more checkpoints may come from this engine. */
  public boolean isLive(int engine) {
    return roster.get(engine).isLive();
  }

  public boolean hasJoined(int engine) {
    return roster.get(engine).joined;
  }

  public void joined(int engine, String host) {
    roster.join(roster.get(engine), host);
  }

  /** Takes a checkpoint. One that has come before is ignored, so that each block counts once. */
  public void checkpoint(int engine, Message.Checkpoint checkpoint) {
    Member member = roster.get(engine);
    if (isOver() || checkpoint.sequence() <= member.received || !member.isLive()) {
      return;
    }
    if (!roster.receive(member, checkpoint)) {
      fail(
          "engine " + engine + " broke the protocol at its checkpoint " + checkpoint.sequence(),
          false);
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
    boolean finished = ending.kind() == Ending.Kind.FINISHED;
    roster.end(member, finished ? EngineStatus.FINISHED : EngineStatus.LOST);
    barrier.release(member);
    if (!finished) {
      replace(member, ending);
    }
    proceed();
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
    for (Member member : settings.recorded() ? List.<Member>of() : roster.newlySilent()) {
      note(
          "engine "
              + member.id
              + " has sent nothing for "
              + Figures.duration(clock.getAsDouble() - member.since)
              + "; the run does not wait for it, so its seed may not repeat it");
      barrier.release(member);
    }
    proceed();
  }

  /** Ends the run if its time is up. */
  public void checkTime() {
    if (!isOver() && clock.getAsDouble() >= settings.caps().seconds()) {
      end("the run reached --max-time");
    }
  }

  /**
   * Fails the run. A fault that comes to light while the engines stop still overturns the result.
   */
  public void fail(String reason, boolean usage) {
    if (status != RunStatus.FAILED) {
      error = reason;
      usageError = usage;
      var unused = measures.conclude();
      close(RunStatus.FAILED);
    }
  }

  public void interrupt() {
    if (!isOver()) {
      var unused = measures.conclude();
      close(RunStatus.INTERRUPTED);
      audit();
    }
  }

  /** Tells the user something now, and again with the result. */
  public void note(String text) {
    notes.add(text);
    decisions.advise(text);
  }

  /** Whether the run has ended, so that the engines should stop. */
  public boolean isOver() {
    return status != null;
  }

  /** Whether the run failed because of something that the user gave. */
  public boolean isUsageError() {
    return usageError;
  }

  public Progress progress() {
    double now = clock.getAsDouble();
    List<Progress.Row> rows = new ArrayList<>();
    for (Monitor monitor : measures.all()) {
      MeasureResult result = monitor.result(false);
      double count = (double) monitor.observations();
      double left =
          Math.max(
                  (double) result.observations() + result.remaining(),
                  (double) settings.caps().leastObservations())
              - count;
      boolean holds = !monitor.goal().reportOnly() && !monitor.isSettled(measures.observations());
      rows.add(
          new Progress.Row(
              result,
              monitor.observations(),
              Advice.phase(monitor, holds),
              holds,
              Math.max(0, left) * (now - roster.firstJoin()) / count));
    }
    return new Progress(now, roster.working(), rows);
  }

  /** Returns the result of a run that is over. */
  public Result result() {
    boolean failed = status == RunStatus.FAILED;
    List<EngineResult> engines = roster.members().stream().map(Member::result).toList();
    List<String> warnings = new ArrayList<>(notes);
    List<Integer> early =
        engines.stream()
            .filter(e -> e.status() == EngineStatus.FINISHED)
            .map(EngineResult::id)
            .toList();
    if (!failed) {
      if (!early.isEmpty() && early.size() < engines.size() && !settings.recorded()) {
        warnings.add(
            (early.size() == 1 ? "engine " : "engines ")
                + Figures.list(early)
                + " finished before the run did");
      }
      warnings.addAll(measures.warnings());
    }
    return new Result(
        requireNonNull(status),
        settings.seed(),
        seconds,
        measures.all().stream().map(monitor -> monitor.result(failed)).toList(),
        engines,
        warnings,
        error);
  }

  private int enrol() {
    Member member = roster.enrol();
    barrier.admit(member);
    return member.id;
  }

  private void replace(Member member, Ending ending) {
    String what = "engine " + member.id + " " + ending.how();
    if (isOver()) {
      note(what);
    } else if (roster.mayReplace(ending.kind())) {
      int successor = enrol();
      note("engine " + successor + " replaces engine " + member.id + ", which " + ending.how());
      decisions.launch(successor);
    } else if (ending.kind() == Ending.Kind.CRASHED) {
      fail(
          "engines keep crashing, and to leave out their crashes would bias the answer; " + what,
          false);
    } else {
      note(what + "; too many have been lost to replace it");
    }
  }

  private void absorb(Member member, Message.Checkpoint checkpoint) {
    for (String name : checkpoint.newMeasures()) {
      Monitor monitor = measures.declare(name);
      member.feeds.add(
          monitor == null ? null : new Member.Feed(monitor, monitor.series(member.id)));
    }
    parametersRead.addAll(checkpoint.newParameters());
    measures.count(checkpoint.observations() - member.observations);
    member.observations = checkpoint.observations();
    for (Block block : checkpoint.blocks()) {
      Member.Feed feed = member.feeds.get(block.measure());
      if (feed != null) {
        feed.monitor().add(feed.series(), block, measures.observations());
      }
    }
    twins.record(member, checkpoint);
    member.absorbed = checkpoint.sequence();
    member.since = clock.getAsDouble();
    decisions.acknowledge(member.id, member.absorbed);
  }

  private void proceed() {
    while (!isOver() && barrier.advance()) {
      measures.review(settings.recorded() ? text -> {} : decisions::advise);
      if (measures.namesSeen() > Limits.MEASURES) {
        fail(
            "the engines have named more than " + Figures.count(Limits.MEASURES) + " measures",
            false);
      } else if (measures.isCapped()) {
        end("the run reached --max-observations");
      } else if (!settings.recorded() && measures.areSettled()) {
        end(null);
      } else if (measures.observations() >= nextAudit) {
        nextAudit = 2 * measures.observations();
        audit();
      }
    }
    if (!isOver() && roster.allEnded()) {
      end(settings.recorded() ? null : "every engine ended before the targets were met");
    }
  }

  /** Ends the run on the data that it has, and gives the reason if a target is unmet. */
  private void end(@Nullable String reason) {
    boolean met = measures.conclude();
    if (!met && reason != null) {
      notes.add(reason);
    }
    close(met ? RunStatus.CONVERGED : RunStatus.UNMET);
    audit();
  }

  private void close(RunStatus outcome) {
    status = outcome;
    seconds = clock.getAsDouble();
  }

  /** Fails the run if it is not the experiment that the user meant. */
  private void audit() {
    if (measures.observations() == 0) {
      return;
    }
    for (String name : settings.parameters().keySet()) {
      if (!parametersRead.contains(name)) {
        fail(
            "the model has no parameter \""
                + name
                + "\"; it reads: "
                + Figures.list(parametersRead),
            true);
      }
    }
    List<Integer> copies = Twins.among(roster.members());
    if (!copies.isEmpty() && settings.recorded()) {
      fail(
          "files "
              + Figures.list(copies.stream().map(id -> id + 1).toList())
              + ", in the order given, hold the same values; each replication needs a seed of its"
              + " own",
          true);
    } else if (!copies.isEmpty()) {
      fail(
          "engines "
              + Figures.list(copies)
              + " give identical output, so they ignore their seeds; draw from engine.random(NAME),"
              + " or seed your own generator from the variable MRIP_SEED or from {seed} in the"
              + " arguments",
          true);
    }
  }
}
