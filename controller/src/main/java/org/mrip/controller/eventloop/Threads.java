package org.mrip.controller.eventloop;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Starts and waits for the daemon threads on which engines and their helpers run. */
public final class Threads {
  private Threads() {}

  public static Thread start(String name, Runnable work) {
    Thread thread = daemon(name, work);
    thread.start();
    return thread;
  }

  /** Makes a thread that has not been started. */
  public static Thread daemon(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    return thread;
  }

  /** Waits at most this long for a latch, even if the thread has been interrupted before. */
  public static void awaitUninterruptibly(CountDownLatch latch, double seconds) {
    boolean interrupted = Thread.interrupted();
    var unused = await(latch, seconds);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Waits at most this long for a thread to end. An interrupt ends the wait, and stays set. */
  public static void join(Thread thread, double seconds) {
    joinAll(List.of(thread), seconds);
  }

  /** Waits at most this long, and returns whether the latch has opened. */
  public static boolean await(CountDownLatch latch, double seconds) {
    try {
      return latch.await((long) (seconds * 1e9), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return latch.getCount() == 0;
    }
  }

  /** Waits for the threads to end, for at most this long in total. */
  public static void joinAll(Collection<Thread> threads, double seconds) {
    long deadline = System.nanoTime() + (long) (seconds * 1e9);
    try {
      for (Thread thread : threads) {
        TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
