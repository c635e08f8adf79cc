package org.mrip.controller.launch;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.eventloop.EngineContext;
import org.mrip.controller.eventloop.EngineLauncher;
import org.mrip.controller.eventloop.EventQueue;
import org.mrip.controller.eventloop.Threads;
import org.mrip.proto.Message;

/**
 * Wraps another launcher, so that several inner engines appear to the run as one outer engine. The
 * inner engines' events are handled on one thread, on which subclasses do all their work.
 */
abstract class LauncherAdapter implements EngineLauncher, EventQueue.Handler {
  final EngineContext outer;
  final EventQueue queue;
  private @Nullable EngineLauncher inner;
  private @Nullable Thread thread;
  private boolean over;

  LauncherAdapter(EngineContext outer) {
    this.outer = outer;
    queue = new EventQueue(this, outer.runLog());
  }

  /** Creates the inner launcher and starts to handle its events. Returns this. */
  final EngineLauncher wrap(Function<EngineContext, EngineLauncher> launchers) {
    EngineLauncher launcher = launchers.apply(queue);
    inner = launcher;
    thread = Threads.start("mrip-adapter", () -> queue.run(launcher, () -> {}));
    return this;
  }

  /** Starts an outer engine, which reaches the run through the connection. */
  abstract void startEngine(int engine, AdapterConnection connection);

  /** Handles an Ack or a Stop that the controller sent to an outer engine. */
  abstract void onControllerMessage(int engine, Message message);

  final void launchInner(int engine) {
    requireNonNull(inner).launch(engine);
  }

  @Override
  public final void launch(int engine) {
    queue.post(
        () ->
            startEngine(
                engine,
                new AdapterConnection(
                    outer,
                    engine,
                    message -> queue.post(() -> onControllerMessage(engine, message)))));
  }

  @Override
  public final void close() {
    queue.post(() -> over = true);
    Threads.join(requireNonNull(thread), 6 * ProcessLauncher.GRACE_SECONDS);
  }

  @Override
  public final boolean isOver() {
    return over;
  }

  @Override
  public final void joined(int engine) {}

  @Override
  public final void fail(String reason, boolean usage, @Nullable Throwable cause) {
    outer.fail(reason, usage, cause);
  }

  @Override
  public final void cannotStart(String reason) {
    outer.cannotStart(reason);
  }

  @Override
  public final void note(String text) {
    outer.note(text);
  }

  @Override
  public final void tick() {}

  @Override
  public final void interrupt() {}
}
