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
 * A fleet that stands between a run and an inner fleet, so that several inner engines make one
 * outer engine. Its own switchboard serves the inner ones on one thread, on which subclasses do all
 * their work.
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

  /** Makes the inner fleet and starts to serve it. Returns this. */
  final EngineLauncher around(Function<EngineContext, EngineLauncher> launchers) {
    EngineLauncher made = launchers.apply(queue);
    inner = made;
    thread = Threads.start("mrip-adapter", () -> queue.run(made, () -> {}));
    return this;
  }

  /** Takes on an outer engine, which reaches the run through the uplink. */
  abstract void begin(int engine, AdapterConnection connection);

  /** Takes the run's acknowledgement of an outer engine, or its stop. */
  abstract void hear(int engine, Message message);

  final void launchInner(int engine) {
    requireNonNull(inner).launch(engine);
  }

  @Override
  public final void launch(int engine) {
    queue.post(
        () ->
            begin(
                engine,
                new AdapterConnection(
                    outer, engine, message -> queue.post(() -> hear(engine, message)))));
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
