package org.mrip.controller.eventloop;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.core.EngineExit;
import org.mrip.proto.Link;
import org.mrip.proto.Message;

/**
 * Connects the engines on one machine to a single-threaded core, through a queue. The queue stays
 * short, because an engine waits once a few of its checkpoints are unacknowledged.
 */
public final class EventQueue implements EngineContext {
  private static final double TICK_SECONDS = 0.05;

  /** How long the end of a connection and the end of its program may be apart. */
  private static final double PARTING_SECONDS = 3;

  /**
   * The run itself, or a host's stand-in for it. All but {@link #welcome} and {@link #seedIndex} is
   * called on one thread.
   */
  public interface Handler {
    Message.Welcome welcome(int engine);

    default long seedIndex(int engine) {
      return welcome(engine).engine();
    }

    /** Whether this engine was launched here, and has not ended. */
    boolean expects(int engine);

    void joined(int engine);

    void checkpoint(int engine, Message.Checkpoint checkpoint);

    void ended(int engine, EngineExit ending);

    void fail(String reason, boolean usage, @Nullable Throwable cause);

    void cannotStart(String reason);

    void note(String text);

    default void log(int engine, String text) {}

    void tick();

    void interrupt();

    boolean isOver();
  }

  /** An ending that waits for the other half of the news: the exit status, or the last frames. */
  private record PendingExit(EngineExit ending, double deadline) {}

  private final Handler core;
  private final RunLog log;
  private final long started = System.nanoTime();
  private final BlockingQueue<Runnable> events = new LinkedBlockingQueue<>();
  private final Set<Integer> connected = ConcurrentHashMap.newKeySet();
  private final Set<Integer> joined = new HashSet<>();
  private final Set<Integer> closed = new HashSet<>();
  private final Map<Integer, Peer> peers = new HashMap<>();
  private final Map<Integer, PendingExit> pendingExits = new HashMap<>();
  private IntFunction<String> whereToLook = engine -> "";
  private Set<String> consumed = Set.of();
  private boolean interrupted;

  public EventQueue(Handler core, RunLog log) {
    this.core = core;
    this.log = log;
  }

  @Override
  public RunLog runLog() {
    return log;
  }

  /**
   * Serves on the calling thread until the core is over, and then stops the engines and closes the
   * fleet.
   */
  public void run(EngineLauncher launcher, Runnable start) {
    whereToLook = launcher::whereToLook;
    consumed = launcher.consumedParameters();
    try {
      start.run();
      serveUntil(core::isOver);
    } finally {
      peers.values().forEach(peer -> peer.send(new Message.Stop()));
      // Engines may still connect or report a fault while they stop, so this thread goes on
      // serving.
      AtomicBoolean gone = new AtomicBoolean();
      Thread closer =
          Threads.start(
              "mrip-stop",
              () -> {
                try {
                  launcher.close();
                } finally {
                  post(() -> gone.set(true));
                }
              });
      serveUntil(gone::get);
      Threads.join(closer, PARTING_SECONDS);
      pendingExits.forEach((engine, parting) -> core.ended(engine, parting.ending));
      peers.values().forEach(Peer::close);
    }
  }

  /** Handles events until the condition holds. An interrupt goes to the core. */
  public void serveUntil(BooleanSupplier done) {
    double nextTick = 0;
    while (!done.getAsBoolean()) {
      try {
        Runnable event = events.poll((long) (1e9 * TICK_SECONDS), TimeUnit.NANOSECONDS);
        if (event != null) {
          event.run();
        }
      } catch (InterruptedException e) {
        interrupted = true;
        core.interrupt();
      }
      if (now() >= nextTick && !core.isOver()) {
        nextTick = now() + TICK_SECONDS;
        tick();
      }
    }
  }

  /** Whether the serving thread was interrupted. Serving clears its flag. */
  public boolean wasInterrupted() {
    return interrupted;
  }

  /** Has the serving thread do something. Thread-safe. */
  public void post(Runnable event) {
    events.add(event);
  }

  /** Sends to an engine, if it is connected here. */
  public void send(int engine, Message message) {
    Peer peer = peers.get(engine);
    if (peer != null) {
      peer.send(message);
    }
  }

  public double now() {
    return (double) (System.nanoTime() - started) / 1e9;
  }

  @Override
  public Receiver open(Message.Hello hello, Peer peer) {
    int engine = hello.engine();
    connected.add(engine);
    post(() -> attach(engine, peer));
    return new Receiver() {
      @Override
      public void receive(Message message) {
        post(() -> take(engine, peer, message));
      }

      @Override
      public void closed() {
        post(() -> detach(engine, peer));
      }
    };
  }

  @Override
  public Link link(int engine) {
    return new LocalLink(this, engine, core.welcome(engine));
  }

  @Override
  public Message.Welcome welcome(int engine) {
    return core.welcome(engine);
  }

  @Override
  public long seedIndex(int engine) {
    return core.seedIndex(engine);
  }

  /** Lets an engine that has ended connect afresh. */
  public void forget(int engine) {
    connected.remove(engine);
    joined.remove(engine);
    closed.remove(engine);
  }

  @Override
  public boolean hasJoined(int engine) {
    return connected.contains(engine);
  }

  @Override
  public void ended(int engine, EngineExit ending) {
    post(
        () -> {
          if (peers.containsKey(engine)) {
            pendingExits.put(engine, new PendingExit(ending, now() + PARTING_SECONDS));
          } else {
            pendingExits.remove(engine);
            core.ended(engine, ending);
          }
        });
  }

  @Override
  public void fail(String reason, boolean usage, @Nullable Throwable cause) {
    post(() -> core.fail(reason, usage, cause));
  }

  @Override
  public void cannotStart(String reason) {
    post(() -> core.cannotStart(reason));
  }

  @Override
  public void note(String text) {
    post(() -> core.note(text));
  }

  @Override
  public void log(int engine, String text) {
    post(() -> core.log(engine, text));
  }

  private void attach(int engine, Peer peer) {
    if (!core.expects(engine) || !joined.add(engine)) {
      peer.refuse(
          core.expects(engine)
              ? "engine " + engine + " has connected before; a program opens one engine"
              : "the run expects no engine " + engine);
      return;
    }
    peers.put(engine, peer);
    peer.send(core.welcome(engine));
    core.joined(engine);
    if (core.isOver()) {
      peer.send(new Message.Stop());
    }
  }

  private void take(int engine, Peer peer, Message message) {
    if (!peer.equals(peers.get(engine))) {
      return;
    }
    if (message instanceof Message.Checkpoint checkpoint) {
      if (checkpoint.last()) {
        closed.add(engine);
      }
      // Parameters that stand in a program's command count as read by it.
      core.checkpoint(
          engine, checkpoint.sequence() == 1 ? checkpoint.alsoReading(consumed) : checkpoint);
    } else if (message instanceof Message.Failure failure) {
      core.fail(
          "engine " + engine + " " + failure.reason() + whereToLook.apply(engine),
          failure.usage(),
          null);
    } else {
      log.warn(
          "engine "
              + engine
              + " sent an unexpected "
              + message.getClass().getSimpleName()
              + ", and is disconnected");
      peer.close();
    }
  }

  private void detach(int engine, Peer peer) {
    if (peers.remove(engine, peer)) {
      PendingExit known = pendingExits.remove(engine);
      if (known != null) {
        core.ended(engine, known.ending);
      } else if (!closed.contains(engine) && !core.isOver()) {
        pendingExits.put(
            engine,
            new PendingExit(
                new EngineExit(EngineExit.Kind.VANISHED, "lost its connection"),
                now() + PARTING_SECONDS));
      }
    }
  }

  private void tick() {
    for (int engine : List.copyOf(pendingExits.keySet())) {
      if (requireNonNull(pendingExits.get(engine)).deadline < now()) {
        core.ended(engine, pendingExits.remove(engine).ending);
      }
    }
    core.tick();
  }
}
