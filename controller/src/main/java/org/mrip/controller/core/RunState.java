package org.mrip.controller.core;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Figures;
import org.mrip.controller.text.Version;
import org.mrip.proto.Block;
import org.mrip.proto.Message;
import org.mrip.result.EngineResult;
import org.mrip.result.EngineStatus;
import org.mrip.result.MeasureResult;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

/**
 * What a run has taken in, and how it ended. It is all that a journal rebuilds, and all that a
 * result needs.
 */
final class RunState {
  final RunSpec spec;
  final MeasureSet measures;
  final EngineRegistry registry;
  final SetupChecker audit;
  final ReplicationScheduler scheduler;
  final List<String> notes = new ArrayList<>();

  /** How the run ended, or null while it goes on. Its notes are those at the time. */
  RunEvent.@Nullable Closed closed;

  /** The run's time at the last event played back. */
  double secondsBefore;

  /**
   * A run's last look is more lenient, so it is played back only once it is known to be the last.
   */
  private boolean lastLookOwed;

  RunState(RunSpec spec, DoubleSupplier clock) {
    this.spec = spec;
    measures = new MeasureSet(spec);
    registry = new EngineRegistry(spec.engines(), clock);
    audit = new SetupChecker(spec, registry.members());
    scheduler = new ReplicationScheduler(spec.resolution());
  }

  void absorb(EngineState member, Message.Checkpoint checkpoint) {
    if (spec.terminating()) {
      scheduler.put(member, checkpoint);
    } else {
      checkpoint.newMeasures().forEach(name -> member.feeds.add(feed(name, member.id)));
      measures.count(checkpoint.observations() - member.observations);
      member.observations = checkpoint.observations();
      add(checkpoint.blocks(), member.feeds);
    }
    audit.record(member, checkpoint);
    member.absorbed = checkpoint.sequence();
  }

  /**
   * Lets the next span of replications into the estimate, if it has been done. Returns whether it
   * had.
   */
  boolean extendPrefix() {
    ReplicationScheduler.Done done = scheduler.next();
    if (done != null) {
      List<EngineState.@Nullable Destination> feeds = new ArrayList<>();
      done.names().forEach(name -> feeds.add(feed(name, 0)));
      measures.count(done.span().count());
      done.member().replications += done.span().count();
      done.member().observations = done.member().replications;
      add(done.blocks(), feeds);
      if (done.span().count() == 1) {
        audit.repeats.record(done.blocks());
      }
    }
    return done != null;
  }

  private EngineState.@Nullable Destination feed(String name, int engine) {
    MeasureSeries data = measures.declare(name);
    return data == null ? null : new EngineState.Destination(data, data.series(engine));
  }

  private void add(List<Block> blocks, List<EngineState.@Nullable Destination> feeds) {
    for (Block block : blocks) {
      EngineState.Destination feed = feeds.get(block.measure());
      if (feed != null) {
        feed.data().add(feed.series(), block, measures.observations());
      }
    }
  }

  /**
   * Plays back one event, with the looks that the run took. Throws {@link BadInput} if it cannot
   * have happened.
   */
  void replay(RunEvent event) {
    if (event instanceof RunEvent.Opened) {
      reopen();
    } else if (event instanceof RunEvent.Registered) {
      registry.register();
    } else if (event instanceof RunEvent.Joined joined) {
      registry.join(known(joined.engine()), joined.host());
    } else if (event instanceof RunEvent.Absorbed absorbed) {
      EngineState member = known(absorbed.engine());
      if (!registry.receive(member, absorbed.checkpoint())) {
        throw new BadInput(
            "checkpoint "
                + absorbed.checkpoint().sequence()
                + " of engine "
                + member.id
                + " is out of order");
      }
      absorb(member, absorbed.checkpoint());
    } else if (event instanceof RunEvent.Reviewed reviewed) {
      secondsBefore = reviewed.seconds();
      extendPrefix();
      measures.review(secondsBefore, text -> {});
      var unused = measures.isCapped() || measures.areSettled();
    } else if (event instanceof RunEvent.Ended ended) {
      registry.end(known(ended.engine()), ended.status());
    } else if (event instanceof RunEvent.Closed end) {
      secondsBefore = end.seconds();
      lastLookOwed = true;
      notes.addAll(end.notes());
      closed = end;
    }
  }

  /** Lets a run that has ended go on. Its engines were stopped, and stay so. */
  void reopen() {
    if (closed != null) {
      registry.members().forEach(member -> registry.end(member, member.result().status()));
      notes.clear();
      lastLookOwed = false;
      closed = null;
    }
  }

  Result result() {
    takeOwedLook();
    RunEvent.Closed end = requireNonNull(closed);
    boolean failed = end.status() == RunStatus.FAILED;
    List<EngineResult> engines = registry.members().stream().map(EngineState::result).toList();
    List<String> warnings = new ArrayList<>(notes);
    List<Integer> early =
        engines.stream()
            .filter(e -> e.status() == EngineStatus.FINISHED)
            .map(EngineResult::id)
            .toList();
    if (!failed) {
      if (!early.isEmpty() && early.size() < engines.size() && !spec.recorded()) {
        warnings.add(
            (early.size() == 1 ? "engine " : "engines ")
                + Figures.list(early)
                + " finished before the run did");
      }
      warnings.addAll(measures.warnings());
    }
    return new Result(
        end.status(),
        spec.seed(),
        end.seconds(),
        measures.all().stream().map(monitor -> monitor.result(failed)).toList(),
        engines,
        warnings,
        failed ? end.error() : null);
  }

  RunProgress progress(double now) {
    takeOwedLook();
    List<RunProgress.Row> rows = new ArrayList<>();
    for (EstimandMonitor monitor : measures.all()) {
      MeasureResult result = monitor.result(false);
      double count = (double) monitor.observations();
      double left =
          Math.max(
                  (double) result.observations() + result.remaining(),
                  (double) spec.limits().minObservations())
              - count;
      boolean holds = !monitor.goal().reportOnly() && !monitor.isSettled(measures.observations());
      rows.add(
          new RunProgress.Row(
              result,
              monitor.observations(),
              MeasureWarnings.phase(monitor, holds),
              holds,
              monitor::plotData,
              Math.max(0, left) / count * (double) measures.observations() / measures.rate()));
    }
    return new RunProgress(
        now,
        rows,
        registry.members().stream().map(member -> member.progress(closed != null)).toList());
  }

  /** Returns a row of a stored result, with plots of the data that it was computed from. */
  RunProgress.Row finalRow(MeasureResult stored) {
    return new RunProgress.Row(
        stored,
        stored.observations(),
        "",
        false,
        () ->
            measures
                .find(stored.estimand())
                .map(monitor -> monitor.plotData(stored))
                .orElse(PlotData.NONE),
        0);
  }

  private void takeOwedLook() {
    RunEvent.Closed end = closed;
    if (lastLookOwed && end != null) {
      lastLookOwed = false;
      boolean met = measures.conclude();
      if (!spec.version().equals(Version.CURRENT) && end.status() != RunStatus.FAILED) {
        notes.add(
            "the result that mrip "
                + spec.version()
                + " gave is not in the folder; this one was computed from the journal by mrip "
                + Version.CURRENT);
      }
      if (!met && end.status() == RunStatus.CONVERGED) {
        closed = new RunEvent.Closed(RunStatus.UNMET, end.seconds(), end.notes(), "", false, null);
      }
    }
  }

  private EngineState known(int engine) {
    if (engine < 0 || engine >= registry.members().size()) {
      throw new BadInput("engine " + engine + " was never enrolled");
    }
    return registry.get(engine);
  }
}
