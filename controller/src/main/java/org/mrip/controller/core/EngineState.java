package org.mrip.controller.core;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.text.Values;
import org.mrip.proto.Message;
import org.mrip.proto.Span;
import org.mrip.result.EngineResult;
import org.mrip.result.EngineStatus;

/** What the controller knows of one engine. */
final class EngineState {
  /** Where a measure's blocks from this engine go. */
  record Destination(MeasureSeries data, Series series) {}

  final int id;

  /** Checkpoints that have come and wait for their round. */
  final Deque<Message.Checkpoint> pending = new ArrayDeque<>();

  /** By the engine's own numbering of its measures; null for one that is not wanted. */
  final List<@Nullable Destination> feeds = new ArrayList<>();

  /**
   * In a terminating run: its measures' names, what it is to do, and how much of its work has
   * counted.
   */
  final List<String> names = new ArrayList<>();

  Span assigned = Span.NONE;
  long replications;

  String host = "";
  boolean joined;

  /** The last checkpoint that has come, and the measures that it and those before have named. */
  long received;

  int measuresNamed;

  /** The last checkpoint that is in the estimate, and the observations up to it. */
  long absorbed;

  long observations;

  /** It has sent its last checkpoint. */
  boolean closed;

  /** How it ended, or null while it lives. */
  @Nullable EngineStatus ending;

  /** No round waits for it, since it joined late or fell silent. */
  boolean behind;

  boolean silent;

  double joinedAt;

  /** How long it had worked at its last checkpoint. */
  double worked;

  /** When it was last heard from, or last given leave to go on. */
  double since;

  long fingerprint;

  /** The first engine whose output was the same at this one's latest comparison. */
  @Nullable EngineState twin;

  EngineState(int id) {
    this.id = id;
  }

  /** Whether more checkpoints may come. */
  boolean isLive() {
    return !closed && ending == null;
  }

  Stream<Series> series() {
    return feeds.stream().filter(Objects::nonNull).map(Destination::series);
  }

  RunProgress.EngineProgress progress(boolean over) {
    EngineResult result = result();
    String state =
        over || !isLive()
            ? Values.name(result.status())
            : silent ? "silent" : joined ? RunProgress.EngineProgress.RUNNING : "starting";
    return new RunProgress.EngineProgress(
        id, host, state, result.observations(), (double) observations / worked);
  }

  EngineResult result() {
    EngineStatus status;
    if (silent || ending == EngineStatus.LOST || ending == EngineStatus.STOPPED) {
      status = ending == null ? EngineStatus.LOST : ending;
    } else {
      // An engine that ended ahead of the deciding round was, for that decision, still running.
      status = !isLive() && pending.isEmpty() ? EngineStatus.FINISHED : EngineStatus.STOPPED;
    }
    return new EngineResult(
        id, status, series().mapToLong(Series::observations).max().orElse(replications));
  }
}
