package org.mrip.controller.core;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.mrip.proto.Block;
import org.mrip.proto.Message;
import org.mrip.proto.Span;

/**
 * Hands out a terminating run's replications, and takes their results back in order of index.
 *
 * <p>Quick replications finish first, and may have other values than slow ones, so only the
 * unbroken prefix of indices counts. The spans are the blocks of one series, whatever the engines:
 * single replications at first, and then doubling. So one seed gives one answer.
 */
final class ReplicationScheduler {
  /** Spans that may be handed out beyond the prefix: so many, and so many more for each engine. */
  private static final int AHEAD = 64;

  private static final int AHEAD_PER_ENGINE = 8;

  /** A span that has been done, with the names of its engine's measures by then. */
  record Done(EngineState member, Span span, List<String> names, List<Block> blocks) {}

  private final int resolution;
  private final Map<Long, Done> done = new HashMap<>();
  private final NavigableMap<Long, Span> returned = new TreeMap<>();
  private long prefix;
  private long handedOut;

  ReplicationScheduler(int resolution) {
    this.resolution = resolution;
  }

  /** Keeps a checkpoint's results, unless they are of part of a span, or have come before. */
  void put(EngineState member, Message.Checkpoint checkpoint) {
    Span span = checkpoint.replications();
    member.names.addAll(checkpoint.newMeasures());
    if (span.first() >= prefix && span.equals(at(span.first()))) {
      done.putIfAbsent(
          span.first(), new Done(member, span, List.copyOf(member.names), checkpoint.blocks()));
      member.assigned = member.assigned.equals(span) ? Span.NONE : member.assigned;
    }
  }

  /** Returns the span that extends the prefix, if it has been done. */
  @Nullable Done next() {
    Done next = done.remove(prefix);
    if (next != null) {
      prefix = next.span.end();
    }
    return next;
  }

  /**
   * Gives an engine work if it has none. Returns false if it must wait for the prefix to catch up.
   */
  boolean assign(EngineState member, int engines) {
    while (member.assigned.count() == 0 || isDone(member.assigned)) {
      handedOut = Math.max(handedOut, prefix);
      if (!returned.isEmpty()) {
        member.assigned = returned.pollFirstEntry().getValue();
      } else if (handedOut - prefix
          < (AHEAD + (long) AHEAD_PER_ENGINE * engines) * at(prefix).count()) {
        member.assigned = at(handedOut);
        handedOut = member.assigned.end();
      } else {
        return false;
      }
    }
    return true;
  }

  /** Takes back the work of an engine that has ended. */
  void release(EngineState member) {
    if (member.assigned.count() > 0) {
      returned.put(member.assigned.first(), member.assigned);
    }
    member.assigned = Span.NONE;
  }

  private boolean isDone(Span span) {
    return span.first() < prefix || done.containsKey(span.first());
  }

  private Span at(long first) {
    return new Span(first, Math.max(1, 2 * Long.highestOneBit(first / resolution)));
  }
}
