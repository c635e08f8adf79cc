package org.mrip.controller.live;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.run.Controller;
import org.mrip.controller.run.Decisions;
import org.mrip.controller.run.Ending;
import org.mrip.controller.run.Event;
import org.mrip.controller.run.Settings;
import org.mrip.controller.run.Source;
import org.mrip.proto.Message;

/** Runs a {@link Controller} in real time, for engines on this machine and on hosts that join. */
public final class Supervisor {
  private final Settings settings;
  private final Watcher watcher;
  private final Switchboard board = new Switchboard(new Core());
  private final Controller controller;
  private final Set<Integer> local = new HashSet<>();
  private Keeper keeper = Keeper.NONE;
  private boolean keeperBroken;
  private @Nullable Fleet fleet;
  private @Nullable HostPool pool;
  private @Nullable Throwable cause;

  public Supervisor(Settings settings, Watcher watcher) {
    this.settings = settings;
    this.watcher = watcher;
    controller = new Controller(settings, board::now, new Actions());
  }

  public Site site() {
    return board;
  }

  /** Plays back an event of the run's past, before it starts. */
  public void replay(Event event) {
    controller.replay(event);
  }

  public void keepIn(Keeper where) {
    keeper = where;
  }

  /** Lets hosts and operators in, through the pool's gate. */
  public HostPool admit(Terms terms) {
    pool =
        new HostPool(
            terms,
            settings.welcome(0),
            controller,
            board,
            (engine, text) -> keep(() -> keeper.log(engine, text)),
            watcher);
    return pool;
  }

  /**
   * Runs to the end on the calling thread, and closes the fleet. To interrupt the thread stops the
   * run.
   */
  public Outcome run(Fleet engines) {
    fleet = engines;
    board.run(
        engines,
        () -> {
          controller.start(settings.source() == Source.SERVED);
          if (pool != null) {
            pool.awaitSurvivors();
          }
        });
    if (pool != null) {
      pool.dismiss();
    }
    controller.seal();
    if (board.wasInterrupted()) {
      Thread.currentThread().interrupt();
    }
    return outcome();
  }

  /**
   * Returns the outcome of the run, or of what was played back. One that is not over is
   * interrupted.
   */
  public Outcome outcome() {
    controller.interrupt();
    return new Outcome(controller.result(), controller.isUsageError(), cause, controller::progress);
  }

  private interface Write {
    void run() throws IOException;
  }

  /** After one write fails, nothing more is kept or acknowledged, and the run ends. */
  private void keep(Write write) {
    try {
      if (!keeperBroken) {
        write.run();
      }
    } catch (IOException e) {
      keeperBroken = true;
      board.post(
          () -> {
            if (controller.isOver()) {
              controller.note(String.valueOf(e.getMessage()));
            }
            controller.abort(String.valueOf(e.getMessage()));
          });
    }
  }

  private final class Actions implements Decisions {
    @Override
    public void launch(int engine) {
      if (keeperBroken) {
        return;
      }
      if (pool == null || !pool.take(engine)) {
        local.add(engine);
        requireNonNull(fleet).launch(engine);
      }
    }

    @Override
    public void acknowledge(int engine, Message.Ack ack) {
      if (!keeperBroken && (pool == null || !pool.send(engine, ack))) {
        board.send(engine, ack);
      }
    }

    @Override
    public void record(Event event) {
      keep(() -> keeper.record(event));
    }

    @Override
    public void advise(String text) {
      watcher.advise(text);
    }
  }

  private final class Core implements Switchboard.Core {
    @Override
    public Message.Welcome welcome(int engine) {
      return settings.welcome(engine);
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
    public void ended(int engine, Ending ending) {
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
      watcher.progress(controller::progress);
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
