package org.mrip.controller.study;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.Queue;
import org.mrip.controller.live.Outcome;
import org.mrip.controller.run.Controller;
import org.mrip.controller.run.Decisions;
import org.mrip.controller.run.Pace;
import org.mrip.controller.run.Settings;
import org.mrip.engine.Engine;
import org.mrip.engine.EngineException;
import org.mrip.engine.Internals;
import org.mrip.models.ReferenceModel;
import org.mrip.proto.Link;
import org.mrip.proto.Message;
import org.mrip.proto.Span;

/**
 * One whole run on one thread: real engines and the real controller, with the engines taking turns
 * on a simulated clock. In lockstep it gives the digits that {@code mrip run} gives.
 */
public final class SimulatedRun implements Decisions {
  private final Settings settings;
  private final ReferenceModel model;
  private final Timing timing;
  private final Controller controller;
  private Span assigned = Span.NONE;
  private final Queue<Turn> turns = new PriorityQueue<>();

  private SimulatedRun(Settings settings, ReferenceModel model, Timing timing) {
    this.settings = settings;
    this.model = model;
    this.timing = timing;
    long started = System.nanoTime();
    controller =
        new Controller(
            settings,
            Double.isFinite(settings.caps().seconds())
                ? () -> (double) (System.nanoTime() - started) / 1e9
                : () -> 0,
            this);
  }

  /** Runs to the end. To interrupt the thread stops it early. */
  public static Outcome run(Settings settings, ReferenceModel model, Timing timing) {
    return new SimulatedRun(settings, model, timing).run();
  }

  private Outcome run() {
    controller.start(false);
    while (!controller.isOver()) {
      Turn turn = turns.remove();
      deliver(turn.id, turn.made.remove());
      if (!controller.isOver()) {
        turn.work();
      }
    }
    return new Outcome(controller.result(), controller.isUsageError(), null, controller::progress);
  }

  private void deliver(int engine, Message.Checkpoint checkpoint) {
    controller.checkpoint(engine, checkpoint);
    if (Thread.currentThread().isInterrupted()) {
      controller.interrupt();
    }
    controller.checkTime();
  }

  @Override
  public void launch(int engine) {
    controller.joined(engine, "");
    if (!settings.design().terminating()) {
      new Turn(engine).work();
    } else if (engine == 0) {
      // The answer does not depend on who does which replication, so one engine does them all.
      try {
        new Turn(engine).replication.run();
      } catch (EngineException reported) {
        // It has failed the run.
      }
    }
  }

  @Override
  public void acknowledge(int engine, Message.Ack ack) {
    assigned = ack.replications();
  }

  @Override
  public void advise(String text) {}

  /** An engine that pauses at each checkpoint, and waits in line to deliver it. */
  private final class Turn implements Link, Comparable<Turn> {
    private final int id;
    private final Message.Welcome welcome;
    private final Deque<Message.Checkpoint> made = new ArrayDeque<>();
    private final Engine engine;
    private final Runnable replication;
    private double time;
    private Runnable stop = () -> {};

    Turn(int id) {
      this.id = id;
      welcome = settings.welcome(id);
      engine = Internals.open(this);
      replication = model.start(engine);
    }

    void work() {
      try {
        if (made.isEmpty()) {
          Internals.pause(engine, false);
          replication.run();
        }
      } catch (EngineException e) {
        return; // It has failed the run.
      }
      Message.Checkpoint next = made.element();
      time =
          settings.pace() == Pace.LOCKSTEP
              ? (double) next.sequence()
              : timing.at(id, next.observations());
      turns.add(this);
    }

    @Override
    public Message.Welcome welcome() {
      return welcome;
    }

    @Override
    public void send(Message.Checkpoint checkpoint) {
      made.add(checkpoint);
      Internals.pause(engine, true);
    }

    @Override
    public Span request(Message.Checkpoint checkpoint) {
      deliver(id, checkpoint);
      if (controller.isOver()) {
        stop.run();
      }
      return assigned;
    }

    @Override
    public void fail(Message.Failure failure) {
      controller.fail("engine " + id + " " + failure.reason(), failure.usage());
    }

    @Override
    public void onStop(Runnable action) {
      stop = action;
    }

    @Override
    public void close() {}

    @Override
    public int compareTo(Turn other) {
      return time != other.time ? Double.compare(time, other.time) : Integer.compare(id, other.id);
    }
  }
}
