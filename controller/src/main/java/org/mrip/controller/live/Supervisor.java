package org.mrip.controller.live;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.run.Controller;
import org.mrip.controller.run.Decisions;
import org.mrip.controller.run.Ending;
import org.mrip.controller.run.Settings;
import org.mrip.proto.Link;
import org.mrip.proto.Message;

/**
 * Owns a {@link Controller} and feeds it events from other threads, through a queue. The queue
 * stays short, because an engine waits once a few of its checkpoints are unacknowledged.
 */
public final class Supervisor implements Site {
  private static final double TICK_SECONDS = 0.05;

  /** How long the end of a connection and the end of its program may be apart. */
  private static final double PARTING_SECONDS = 3;

  private final Settings settings;
  private final Watcher watcher;
  private final long started = System.nanoTime();
  private final BlockingQueue<Runnable> events = new LinkedBlockingQueue<>();
  private final Set<Integer> joined = ConcurrentHashMap.newKeySet();
  private final Map<Integer, Peer> peers = new HashMap<>();
  private final Map<Integer, Parting> partings = new HashMap<>();
  private final Controller controller;
  private @Nullable Fleet fleet;
  private @Nullable Throwable cause;

  /** An ending that waits for the other half of the news: the exit status, or the last frames. */
  private record Parting(Ending ending, double deadline) {}

  public Supervisor(Settings settings, Watcher watcher) {
    this.settings = settings;
    this.watcher = watcher;
    controller = new Controller(settings, this::now, new Actions());
  }

  /**
   * Runs to the end on the calling thread, and closes the fleet. To interrupt the thread stops the
   * run.
   */
  public Outcome run(Fleet engines) {
    fleet = engines;
    boolean interrupted = false;

    try {
      controller.consume(engines.consumedParameters());
      controller.start();
      interrupted = serveUntil(controller::isOver);
    } finally {
      peers.values().forEach(peer -> peer.send(new Message.Stop()));
      // Engines may still connect or report a fault while they stop, so this thread goes on
      // serving.
      Thread closer =
          Threads.start(
              "mrip-stop",
              () -> {
                try {
                  engines.close();
                } finally {
                  events.add(() -> fleet = null);
                }
              });
      interrupted |= serveUntil(() -> fleet == null);
      Threads.join(closer, PARTING_SECONDS);
      partings.forEach((engine, parting) -> controller.ended(engine, parting.ending));
      peers.values().forEach(Peer::close);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return new Outcome(controller.result(), controller.isUsageError(), cause);
  }

  /** Takes a new connection that has shown the token, and answers it. */
  public void attach(int engine, String host, Peer peer) {
    events.add(
        () -> {
          if (!controller.expects(engine) || controller.hasJoined(engine)) {
            peer.send(
                new Message.Refusal(
                    controller.expects(engine)
                        ? "engine " + engine + " has connected before; a program opens one engine"
                        : "the run expects no engine " + engine));
            peer.close();
            return;
          }
          joined.add(engine);
          peers.put(engine, peer);
          controller.joined(engine, host);
          peer.send(settings.welcome(engine));
          if (controller.isOver()) {
            peer.send(new Message.Stop());
          }
        });
  }

  public void receive(int engine, Peer peer, Message message) {
    events.add(
        () -> {
          if (!peer.equals(peers.get(engine))) {
            return;
          }
          if (message instanceof Message.Checkpoint checkpoint) {
            controller.checkpoint(engine, checkpoint);
          } else if (message instanceof Message.Failure failure) {
            controller.fail(
                "engine "
                    + engine
                    + " "
                    + failure.reason()
                    + (fleet == null ? "" : fleet.whereToLook(engine)),
                failure.usage());
          } else {
            peer.close();
          }
        });
  }

  public void detach(int engine, Peer peer) {
    events.add(
        () -> {
          if (peers.remove(engine, peer)) {
            Parting known = partings.remove(engine);
            if (known != null) {
              controller.ended(engine, known.ending);
            } else if (controller.isLive(engine)) {
              partings.put(
                  engine,
                  new Parting(
                      new Ending(Ending.Kind.VANISHED, "lost its connection"),
                      now() + PARTING_SECONDS));
            }
          }
        });
  }

  @Override
  public Link link(int engine) {
    return new LocalLink(this, settings.welcome(engine));
  }

  @Override
  public boolean hasJoined(int engine) {
    return joined.contains(engine);
  }

  @Override
  public void ended(int engine, Ending ending) {
    events.add(
        () -> {
          if (peers.containsKey(engine)) {
            partings.put(engine, new Parting(ending, now() + PARTING_SECONDS));
          } else {
            partings.remove(engine);
            controller.ended(engine, ending);
          }
        });
  }

  @Override
  public void fail(String reason, boolean usage, @Nullable Throwable thrown) {
    events.add(
        () -> {
          cause = cause == null ? thrown : cause;
          controller.fail(reason, usage);
        });
  }

  @Override
  public void note(String text) {
    events.add(() -> controller.note(text));
  }

  /** Handles events until the condition holds. Returns whether the thread was interrupted. */
  private boolean serveUntil(BooleanSupplier done) {
    boolean interrupted = false;
    double nextTick = 0;
    while (!done.getAsBoolean()) {
      try {
        Runnable event = events.poll((long) (1e9 * TICK_SECONDS), TimeUnit.NANOSECONDS);
        if (event != null) {
          event.run();
        }
      } catch (InterruptedException e) {
        interrupted = true;
        controller.interrupt();
      }
      if (now() >= nextTick && !controller.isOver()) {
        nextTick = now() + TICK_SECONDS;
        tick();
      }
    }
    return interrupted;
  }

  private void tick() {
    for (int engine : List.copyOf(partings.keySet())) {
      if (requireNonNull(partings.get(engine)).deadline < now()) {
        controller.ended(engine, partings.remove(engine).ending);
      }
    }
    controller.tick();
    watcher.progress(controller::progress);
  }

  private double now() {
    return (double) (System.nanoTime() - started) / 1e9;
  }

  private final class Actions implements Decisions {
    @Override
    public void launch(int engine) {
      requireNonNull(fleet).launch(engine);
    }

    @Override
    public void acknowledge(int engine, long sequence) {
      Peer peer = peers.get(engine);
      if (peer != null) {
        peer.send(new Message.Ack(sequence));
      }
    }

    @Override
    public void advise(String text) {
      watcher.advise(text);
    }
  }
}
