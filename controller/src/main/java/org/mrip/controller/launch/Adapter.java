package org.mrip.controller.launch;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.live.Fleet;
import org.mrip.controller.live.Site;
import org.mrip.controller.live.Switchboard;
import org.mrip.controller.live.Threads;
import org.mrip.proto.Message;

/**
 * A fleet that stands between a run and an inner fleet, so that several inner engines make one
 * outer engine. Its own switchboard serves the inner ones on one thread, on which subclasses do all
 * their work.
 */
abstract class Adapter implements Fleet, Switchboard.Core {
  final Site outer;
  final Switchboard board = new Switchboard(this);
  private @Nullable Fleet inner;
  private @Nullable Thread thread;
  private boolean over;

  Adapter(Site outer) {
    this.outer = outer;
  }

  /** Makes the inner fleet and starts to serve it. Returns this. */
  final Fleet around(Function<Site, Fleet> fleets) {
    Fleet made = fleets.apply(board);
    inner = made;
    thread = Threads.start("mrip-adapter", () -> board.run(made, () -> {}));
    return this;
  }

  /** Takes on an outer engine, which reaches the run through the uplink. */
  abstract void begin(int engine, Uplink uplink);

  /** Takes the run's acknowledgement of an outer engine, or its stop. */
  abstract void hear(int engine, Message message);

  final void launchInner(int engine) {
    requireNonNull(inner).launch(engine);
  }

  @Override
  public final void launch(int engine) {
    board.post(
        () ->
            begin(
                engine,
                new Uplink(outer, engine, message -> board.post(() -> hear(engine, message)))));
  }

  @Override
  public final void close() {
    board.post(() -> over = true);
    Threads.join(requireNonNull(thread), 6 * ProcessFleet.GRACE_SECONDS);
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
