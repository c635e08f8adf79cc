package org.mrip.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.mrip.proto.ReplicationValues;
import org.mrip.proto.Span;

/** Tracks an engine's replications in a terminating run, and records each one's means. */
final class Replications {
  private static final class MeasurePair {
    final Measure observed;
    final Measure means;

    /** The means that have not been sent, for the replications from {@code first} on. */
    DoubleStream.Builder values = DoubleStream.builder();

    long first;

    MeasurePair(Measure observed, Measure means, long first) {
      this.observed = observed;
      this.means = means;
      this.first = first;
    }
  }

  private final Outbox outbox;
  private final List<MeasurePair> pairs = new ArrayList<>();
  private Span assigned;
  private long done;
  private int wantedMeasures;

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
    pairs.add(new MeasurePair(observed, means, index()));
    wantedMeasures += means.isWanted() ? 1 : 0;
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
      endBlocks();
      assigned = outbox.request(assigned);
      done = 0;
      pairs.forEach(pair -> pair.first = assigned.first());
    }
  }

  /** Queues the remaining blocks, and returns the replications that they cover. */
  Span finish() {
    if (hasObserved()) {
      end();
    }
    endBlocks();
    return new Span(assigned.first(), done);
  }

  private void end() {
    for (MeasurePair pair : pairs) {
      double mean = pair.observed.moveMeanTo(pair.means);
      if (sendsValues(pair)) {
        pair.values.accept(mean);
      }
    }
    done++;
  }

  private void endBlocks() {
    for (MeasurePair pair : pairs) {
      pair.means.endOpenBlock(
          sendsValues(pair)
              ? new ReplicationValues(pair.first, pair.values.build().toArray())
              : null);
      pair.values = DoubleStream.builder();
    }
  }

  /** Measures are only ever added, so once this is false it stays false for the whole span. */
  private boolean sendsValues(MeasurePair pair) {
    return pair.means.isWanted() && ReplicationValues.fit(assigned, wantedMeasures);
  }
}
