package org.mrip.engine;

import java.util.ArrayList;
import java.util.List;
import org.mrip.proto.Span;

/**
 * An engine's work in a terminating run: which replication it is on, and one value a measure from
 * each.
 */
final class Replications {
  private record Pair(Measure within, Measure across) {}

  private final Outbox outbox;
  private final List<Pair> pairs = new ArrayList<>();
  private Span assigned;
  private long done;

  /** Asks for the first replications, and waits for them. */
  Replications(Outbox outbox) {
    this.outbox = outbox;
    assigned = outbox.request(Span.NONE);
  }

  /** Returns the index of the replication under way. */
  long index() {
    return assigned.first() + done;
  }

  /**
   * Adds the measure that the simulator observes, and the one that takes its mean in each
   * replication.
   */
  void add(Measure within, Measure across) {
    pairs.add(new Pair(within, across));
  }

  /** Whether the replication under way has observed anything. */
  boolean hasObserved() {
    for (Pair pair : pairs) {
      if (pair.within.hasOpenBlock()) {
        return true;
      }
    }
    return false;
  }

  /** Ends the replication under way, and waits for more if that was the last that was assigned. */
  void next() {
    end();
    if (done >= assigned.count()) {
      pairs.forEach(pair -> pair.across.cutBlock());
      assigned = outbox.request(assigned);
      done = 0;
    }
  }

  /**
   * Returns the replications that have been done and not yet sent, with their blocks made ready.
   */
  Span finish() {
    if (hasObserved()) {
      end();
    }
    pairs.forEach(pair -> pair.across.cutBlock());
    return new Span(assigned.first(), done);
  }

  private void end() {
    pairs.forEach(pair -> pair.within.moveMeanTo(pair.across));
    done++;
  }
}
