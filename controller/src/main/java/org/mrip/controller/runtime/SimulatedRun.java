package org.mrip.controller.runtime;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.Queue;
import org.mrip.controller.config.EngineTiming;
import org.mrip.controller.config.Pace;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.core.Controller;
import org.mrip.controller.core.ControllerActions;
import org.mrip.controller.eventloop.RunOutcome;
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
public final class SimulatedRun implements ControllerActions {
  private final RunSpec spec;
  private final ReferenceModel model;
  private final EngineTiming timing;
  private final Controller controller;
  private Span assigned = Span.NONE;
  private final Queue<SimulatedEngine> turns = new PriorityQueue<>();

  private SimulatedRun(RunSpec spec, ReferenceModel model, EngineTiming timing) {
    this.spec = spec;
    this.model = model;
    this.timing = timing;
    long started = System.nanoTime();
    controller =
        new Controller(
            spec,
            Double.isFinite(spec.limits().maxSeconds())
                ? () -> (double) (System.nanoTime() - started) / 1e9
                : () -> 0,
            this);
  }

  /** Runs to the end. To interrupt the thread stops it early. */
  public static RunOutcome run(RunSpec spec, ReferenceModel model, EngineTiming timing) {
    return new SimulatedRun(spec, model, timing).run();
  }

  private RunOutcome run() {
    controller.start(false);
    while (!controller.isOver()) {
      SimulatedEngine turn = turns.remove();
      deliver(turn.id, turn.made.remove());
      if (!controller.isOver()) {
        turn.work();
      }
    }
    return RunOutcome.of(spec, controller, null);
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
    if (!spec.terminating()) {
      new SimulatedEngine(engine).work();
    } else if (engine == 0) {
      // The answer does not depend on who does which replication, so one engine does them all.
      try {
        new SimulatedEngine(engine).replication.run();
      } catch (EngineException reported) {
        // The engine has already reported the failure.
      }
    }
  }

  @Override
  public void acknowledge(int engine, Message.Ack ack) {
    assigned = ack.replications();
  }

  @Override
  public void warn(String text) {}

  /** An engine that pauses at each checkpoint, and waits in line to deliver it. */
  private final class SimulatedEngine implements Link, Comparable<SimulatedEngine> {
    private final int id;
    private final Message.Welcome welcome;
    private final Deque<Message.Checkpoint> made = new ArrayDeque<>();
    private final Engine engine;
    private final Runnable replication;
    private double time;
    private Runnable stop = () -> {};

    SimulatedEngine(int id) {
      this.id = id;
      welcome = spec.welcome(id);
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
        return; // The engine has already reported the failure.
      }
      Message.Checkpoint next = made.element();
      time =
          spec.pace() == Pace.LOCKSTEP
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
    public int compareTo(SimulatedEngine other) {
      return time != other.time ? Double.compare(time, other.time) : Integer.compare(id, other.id);
    }
  }
}
