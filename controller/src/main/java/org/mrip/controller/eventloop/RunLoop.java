package org.mrip.controller.eventloop;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.core.Controller;
import org.mrip.controller.core.ControllerActions;
import org.mrip.controller.core.EngineExit;
import org.mrip.controller.core.RunEvent;
import org.mrip.proto.Message;

/** Runs a {@link Controller} in real time, for engines on this machine and on hosts that join. */
public final class RunLoop {
  private final RunSpec spec;
  private final RunListener listener;
  private final RunLog log;
  private final DecisionLog decisionLog;
  private final EventStore store;
  private final EventQueue queue;
  private final Controller controller;
  private final Set<Integer> local = new HashSet<>();
  private boolean storeFailed;
  private @Nullable EngineLauncher launcher;
  private RemoteEngines remote = RemoteEngines.NONE;
  private RunWatcher watcher = RunWatcher.NONE;
  private @Nullable Throwable cause;

  public RunLoop(RunSpec spec, RunListener listener, RunLog log, EventStore store) {
    this.spec = spec;
    this.listener = listener;
    this.log = log;
    this.store = store;
    decisionLog = new DecisionLog(log);
    queue = new EventQueue(new Handler(), log);
    controller = new Controller(spec, queue::now, new Actions());
  }

  public EventQueue queue() {
    return queue;
  }

  /** Returns the state machine. Once the run has started, only its thread may call that. */
  public Controller controller() {
    return controller;
  }

  public void setWatcher(RunWatcher watcher) {
    this.watcher = watcher;
  }

  /** Saves the end of the output of a program that ran on another machine. */
  public void saveOutput(int engine, String text) {
    tryStore(() -> store.log(engine, text));
  }

  /** Runs to the end on the calling thread, and closes the launcher. An interrupt stops the run. */
  public RunOutcome run(EngineLauncher localEngines, RemoteEngines remoteEngines) {
    launcher = localEngines;
    remote = remoteEngines;
    queue.run(
        localEngines,
        () -> {
          controller.start(spec.network().isServed());
          remote.awaitSurvivors();
        });
    remote.stopRemainingHosts();
    watcher.finish();
    tryStore(watcher::tick);
    controller.recordResult();
    RunOutcome outcome = RunOutcome.of(spec, controller, cause);
    decisionLog.ended(outcome.result());
    if (queue.wasInterrupted()) {
      Thread.currentThread().interrupt();
    }
    return outcome;
  }

  private interface Write {
    void run() throws IOException;
  }

  /** After one write fails, nothing more is stored or acknowledged, and the run ends. */
  private void tryStore(Write write) {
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
      if (!remote.launch(engine)) {
        local.add(engine);
        requireNonNull(launcher).launch(engine);
      }
    }

    @Override
    public void acknowledge(int engine, Message.Ack ack) {
      if (!storeFailed && !remote.send(engine, ack)) {
        queue.send(engine, ack);
      }
    }

    @Override
    public void record(RunEvent event) {
      decisionLog.record(event);
      watcher.recorded(event);
      tryStore(() -> store.record(event));
    }

    @Override
    public void warn(String text) {
      log.warn(text);
      listener.warn(text);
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
    public void ended(int engine, EngineExit exit) {
      controller.ended(engine, exit);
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
      if (listener.isCancelled()) {
        controller.interrupt();
      }
      remote.tick();
      tryStore(watcher::tick);
      controller.tick();
      decisionLog.tick(queue.now(), controller::progress);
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
