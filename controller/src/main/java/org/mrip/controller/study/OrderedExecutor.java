package org.mrip.controller.study;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;

/** Does numbered jobs on several threads, and hands their results back in order. */
final class OrderedExecutor<T> implements AutoCloseable {
  /** Jobs queued for each thread, so that one long job does not leave the others idle. */
  private static final int AHEAD = 16;

  private final ExecutorService pool;
  private final IntFunction<T> job;
  private final int jobs;
  private final int depth;
  private final Deque<Future<T>> started = new ArrayDeque<>();
  private int next;

  OrderedExecutor(int threads, int jobs, IntFunction<T> job) {
    this.job = job;
    this.jobs = jobs;
    depth = AHEAD * threads;
    pool = Executors.newFixedThreadPool(threads);
  }

  /** Waits for the next result. Throws what its job threw. */
  T take() throws InterruptedException {
    while (started.size() < depth && next < jobs) {
      int index = next++;
      started.add(pool.submit(() -> job.apply(index)));
    }
    try {
      return started.remove().get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) requireNonNull(e.getCause());
    }
  }

  /** Interrupts the jobs under way, and waits for them to stop their engines. */
  @Override
  public void close() {
    pool.shutdownNow();
    try {
      pool.awaitTermination(15, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
