package org.mrip.proto;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * The checkpoints that an engine has sent and the controller has not yet acknowledged. It keeps an
 * engine from running far ahead of the decision, which would waste work and memory.
 *
 * <p>An engine may always work towards the next checkpoint. It may go further only while its lead
 * is brief, since early checkpoints are closer together than a round trip. Thread-safe.
 */
public final class SendWindow {
  private static final long BRIEF_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private record Sent(Message.Checkpoint checkpoint, long worked) {}

  private final Deque<Sent> sent = new ArrayDeque<>();
  private final List<Runnable> stopActions = new ArrayList<>();
  private long waited;
  private Span assigned = Span.NONE;
  private boolean stopped;

  public synchronized void add(Message.Checkpoint checkpoint) {
    sent.add(new Sent(checkpoint, System.nanoTime() - waited));
  }

  /** Waits until the engine may go on. An interrupt stops the engine. */
  public void awaitRoom() {
    await(
        () ->
            sent.size() <= 1
                || (sent.size() < Limits.WINDOW
                    && sent.getLast().worked - sent.getFirst().worked < BRIEF_NANOS));
  }

  /**
   * Waits until all is acknowledged, or the engine is stopped. Returns the replications assigned,
   * if any.
   */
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

  /** Runs a brief action at the stop, or now if that has passed. */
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
    waited += System.nanoTime() - start;
  }
}
