package org.mrip.engine;

import java.util.ArrayList;
import java.util.List;
import org.mrip.proto.Span;

/** Tracks an engine's replications in a terminating run, and records each one's means. */
final class Replications {
  private record MeasurePair(Measure observed, Measure means) {}

  private final Outbox outbox;
  private final List<MeasurePair> pairs = new ArrayList<>();
  private Span assigned;
  private long done;

  /** Asks for the first replications, and waits for them. */
  Replications(Outbox outbox) {
    this.outbox = outbox;
    assigned = outbox.request(Span.NONE);
  }

  /** Returns the index of the current replication. */
  long index() {
    return assigned.first() + done;
  }

  /** Adds a measure that the simulator observes, and the one that collects its means. */
  void add(Measure observed, Measure means) {
    pairs.add(new MeasurePair(observed, means));
  }

  /** Whether the current replication has made any observation. */
  boolean hasObserved() {
    for (MeasurePair pair : pairs) {
      if (pair.observed.hasOpenBlock()) {
        return true;
      }
    }
    return false;
  }

  /** Ends the current replication, and waits for more if it was the last one assigned. */
  void next() {
    end();
    if (done >= assigned.count()) {
      pairs.forEach(pair -> pair.means.endOpenBlock());
      assigned = outbox.request(assigned);
      done = 0;
    }
  }

  /** Queues the remaining blocks, and returns the replications that they cover. */
  Span finish() {
    if (hasObserved()) {
      end();
    }
    pairs.forEach(pair -> pair.means.endOpenBlock());
    return new Span(assigned.first(), done);
  }

  private void end() {
    pairs.forEach(pair -> pair.observed.moveMeanTo(pair.means));
    done++;
  }
}
