package org.mrip.controller.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Figures;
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
final class Ledger {
  final Settings settings;
  final Measures measures;
  final Roster roster;
  final Audit audit;
  final Sequencer sequencer;
  final List<String> notes = new ArrayList<>();

  /** How the run ended, or null while it goes on. Its notes are those at the time. */
  Event.@Nullable Closed closed;

  /** The run's time at the last event played back. */
  double secondsBefore;

  /**
   * A run's last look is more lenient, so it is played back only once it is known to be the last.
   */
  private boolean lastLookOwed;

  Ledger(Settings settings, DoubleSupplier clock) {
    this.settings = settings;
    measures = new Measures(settings);
    roster = new Roster(settings.engines(), clock);
    audit = new Audit(settings, roster.members());
    sequencer = new Sequencer(settings.resolution());
  }

  void absorb(Member member, Message.Checkpoint checkpoint) {
    if (settings.design().terminating()) {
      sequencer.put(member, checkpoint);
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
    Sequencer.Done done = sequencer.next();
    if (done != null) {
      List<Member.@Nullable Feed> feeds = new ArrayList<>();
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

  private Member.@Nullable Feed feed(String name, int engine) {
    Track track = measures.declare(name);
    return track == null ? null : new Member.Feed(track, track.series(engine));
  }

  private void add(List<Block> blocks, List<Member.@Nullable Feed> feeds) {
    for (Block block : blocks) {
      Member.Feed feed = feeds.get(block.measure());
      if (feed != null) {
        feed.track().add(feed.series(), block, measures.observations());
      }
    }
  }

  /**
   * Plays back one event, with the looks that the run took. Throws {@link BadInput} if it cannot
   * have happened.
   */
  void replay(Event event) {
    if (event instanceof Event.Opened) {
      reopen();
    } else if (event instanceof Event.Enrolled) {
      roster.enrol();
    } else if (event instanceof Event.Joined joined) {
      roster.join(known(joined.engine()), joined.host());
    } else if (event instanceof Event.Absorbed absorbed) {
      Member member = known(absorbed.engine());
      if (!roster.receive(member, absorbed.checkpoint())) {
        throw new BadInput(
            "checkpoint "
                + absorbed.checkpoint().sequence()
                + " of engine "
                + member.id
                + " is out of order");
      }
      absorb(member, absorbed.checkpoint());
    } else if (event instanceof Event.Reviewed reviewed) {
      secondsBefore = reviewed.seconds();
      extendPrefix();
      measures.review(secondsBefore, text -> {});
      var unused = measures.isCapped() || measures.areSettled();
    } else if (event instanceof Event.Ended ended) {
      roster.end(known(ended.engine()), ended.status());
    } else if (event instanceof Event.Closed end) {
      secondsBefore = end.seconds();
      lastLookOwed = true;
      notes.addAll(end.notes());
      closed = end;
    }
  }

  /** Lets a run that has ended go on. Its engines were stopped, and stay so. */
  void reopen() {
    if (closed != null) {
      roster.members().forEach(member -> roster.end(member, member.result().status()));
      notes.clear();
      lastLookOwed = false;
      closed = null;
    }
  }

  Result result() {
    takeOwedLook();
    Event.Closed end = requireNonNull(closed);
    boolean failed = end.status() == RunStatus.FAILED;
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
        end.status(),
        settings.seed(),
        end.seconds(),
        measures.all().stream().map(monitor -> monitor.result(failed)).toList(),
        engines,
        warnings,
        failed ? end.error() : null);
  }

  Progress progress(double now) {
    takeOwedLook();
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
              monitor::picture,
              Math.max(0, left) / count * (double) measures.observations() / measures.rate()));
    }
    return new Progress(
        now,
        rows,
        roster.members().stream().map(member -> member.progress(closed != null)).toList());
  }

  private void takeOwedLook() {
    if (lastLookOwed) {
      lastLookOwed = false;
      var unused = measures.conclude();
    }
  }

  private Member known(int engine) {
    if (engine < 0 || engine >= roster.members().size()) {
      throw new BadInput("engine " + engine + " was never enrolled");
    }
    return roster.get(engine);
  }
}
