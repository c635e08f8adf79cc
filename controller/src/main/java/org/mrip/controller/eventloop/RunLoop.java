package org.mrip.controller.eventloop;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.cluster.HostPool;
import org.mrip.controller.cluster.JoinPolicy;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.config.Source;
import org.mrip.controller.core.Controller;
import org.mrip.controller.core.ControllerActions;
import org.mrip.controller.core.EngineExit;
import org.mrip.controller.core.RunEvent;
import org.mrip.proto.Message;

/** Runs a {@link Controller} in real time, for engines on this machine and on hosts that join. */
public final class RunLoop {
  private final RunSpec spec;
  private final RunListener listener;
  private final EventQueue queue = new EventQueue(new Handler());
  private final Controller controller;
  private final Set<Integer> local = new HashSet<>();
  private EventStore store = EventStore.NONE;
  private boolean storeFailed;
  private @Nullable EngineLauncher launcher;
  private @Nullable HostPool pool;
  private @Nullable Throwable cause;

  public RunLoop(RunSpec spec, RunListener listener) {
    this.spec = spec;
    this.listener = listener;
    controller = new Controller(spec, queue::now, new Actions());
  }

  public EngineContext context() {
    return queue;
  }

  /** Plays back an event of the run's past, before it starts. */
  public void replay(RunEvent event) {
    controller.replay(event);
  }

  public void storeIn(EventStore where) {
    store = where;
  }

  /** Lets hosts and operators in, through the pool's gate. */
  public HostPool admit(JoinPolicy policy) {
    pool =
        new HostPool(
            policy,
            spec.welcome(0),
            controller,
            queue,
            (engine, text) -> keep(() -> store.log(engine, text)),
            listener);
    return pool;
  }

  /**
   * Runs to the end on the calling thread, and closes the fleet. To interrupt the thread stops the
   * run.
   */
  public RunOutcome run(EngineLauncher engines) {
    launcher = engines;
    queue.run(
        engines,
        () -> {
          controller.start(spec.source() == Source.SERVED);
          if (pool != null) {
            pool.awaitSurvivors();
          }
        });
    if (pool != null) {
      pool.dismiss();
    }
    controller.seal();
    if (queue.wasInterrupted()) {
      Thread.currentThread().interrupt();
    }
    return outcome();
  }

  /**
   * Returns the outcome of the run, or of what was played back. One that is not over is
   * interrupted.
   */
  public RunOutcome outcome() {
    controller.interrupt();
    return new RunOutcome(
        controller.result(), controller.isUsageError(), cause, controller::progress);
  }

  private interface Write {
    void run() throws IOException;
  }

  /** After one write fails, nothing more is kept or acknowledged, and the run ends. */
  private void keep(Write write) {
    try {
      if (!storeFailed) {
        write.run();
      }
    } catch (IOException e) {
      storeFailed = true;
      queue.post(
          () -> {
            if (controller.isOver()) {
              controller.note(String.valueOf(e.getMessage()));
            }
            controller.abort(String.valueOf(e.getMessage()));
          });
    }
  }

  private final class Actions implements ControllerActions {
    @Override
    public void launch(int engine) {
      if (storeFailed) {
        return;
      }
      if (pool == null || !pool.take(engine)) {
        local.add(engine);
        requireNonNull(launcher).launch(engine);
      }
    }

    @Override
    public void acknowledge(int engine, Message.Ack ack) {
      if (!storeFailed && (pool == null || !pool.send(engine, ack))) {
        queue.send(engine, ack);
      }
    }

    @Override
    public void record(RunEvent event) {
      keep(() -> store.record(event));
    }

    @Override
    public void advise(String text) {
      listener.advise(text);
    }
  }

  private final class Handler implements EventQueue.Handler {
    @Override
    public Message.Welcome welcome(int engine) {
      return spec.welcome(engine);
    }

    @Override
    public boolean expects(int engine) {
      return local.contains(engine) && controller.expects(engine);
    }

    @Override
    public void joined(int engine) {
      controller.joined(engine, "");
    }

    @Override
    public void checkpoint(int engine, Message.Checkpoint checkpoint) {
      controller.checkpoint(engine, checkpoint);
    }

    @Override
    public void ended(int engine, EngineExit ending) {
      controller.ended(engine, ending);
    }

    @Override
    public void fail(String reason, boolean usage, @Nullable Throwable thrown) {
      cause = cause == null ? thrown : cause;
      controller.fail(reason, usage);
    }

    @Override
    public void cannotStart(String reason) {
      controller.abort(reason);
    }

    @Override
    public void note(String text) {
      controller.note(text);
    }

    @Override
    public void tick() {
      if (pool != null) {
        pool.tick();
      }
      controller.tick();
      listener.progress(controller::progress);
    }

    @Override
    public void interrupt() {
      controller.interrupt();
    }

    @Override
    public boolean isOver() {
      return controller.isOver();
    }
  }
}
