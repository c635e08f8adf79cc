package org.mrip.proto;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * The checkpoints that an engine has sent and the controller has not yet acknowledged. It keeps an
 * engine from running far ahead of the controller, which would waste work and memory.
 *
 * <p>One unacknowledged checkpoint is always allowed. Early checkpoints are closer together than a
 * round trip, so more are allowed if they span less than 20 ms of work. Thread-safe.
 */
public final class SendWindow {
  private static final long MAX_LEAD_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private record Sent(Message.Checkpoint checkpoint, long workNanos) {}

  private final Deque<Sent> sent = new ArrayDeque<>();
  private final List<Runnable> stopActions = new ArrayList<>();
  private long waitedNanos;
  private Span assigned = Span.NONE;
  private boolean stopped;

  public synchronized void add(Message.Checkpoint checkpoint) {
    sent.add(new Sent(checkpoint, System.nanoTime() - waitedNanos));
  }

  /** Waits until the engine may go on. An interrupt stops the engine. */
  public void awaitCapacity() {
    await(
        () ->
            sent.size() <= 1
                || (sent.size() < Limits.WINDOW
                    && sent.getLast().workNanos - sent.getFirst().workNanos < MAX_LEAD_NANOS));
  }

  /** Waits for every acknowledgement, and returns the replications assigned; none if stopped. */
  public synchronized Span awaitEmpty() {
    await(sent::isEmpty);
    return stopped ? Span.NONE : assigned;
  }

  public synchronized void acknowledge(Message.Ack ack) {
    assigned = ack.replications();
    while (!sent.isEmpty() && sent.getFirst().checkpoint.sequence() <= ack.sequence()) {
      sent.removeFirst();
    }
    notifyAll();
  }

  public synchronized void stop() {
    stopped = true;
    stopActions.forEach(Runnable::run);
    stopActions.clear();
    notifyAll();
  }

  public synchronized boolean isStopped() {
    return stopped;
  }

  /** Runs a short action when the engine is stopped, or now if it already is. */
  public synchronized void onStop(Runnable action) {
    if (stopped) {
      action.run();
    } else {
      stopActions.add(action);
    }
  }

  private synchronized void await(BooleanSupplier ready) {
    long start = System.nanoTime();
    try {
      while (!stopped && !ready.getAsBoolean()) {
        wait(1000);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      stop();
    }
    waitedNanos += System.nanoTime() - start;
  }
}
