package org.mrip.controller.live;

import java.util.function.IntPredicate;
import org.mrip.controller.run.Controller;
import org.mrip.controller.run.Settings;
import org.mrip.controller.text.Figures;
import org.mrip.proto.Message;

/** Carries out what {@code mrip status}, {@code add} and {@code stop} ask of a live run. */
final class Orders {
  private final Controller controller;
  private final Watcher watcher;
  private final IntPredicate grow;

  /** {@code grow} adds so many engines, or returns false if there is nowhere to put them. */
  Orders(Controller controller, Watcher watcher, IntPredicate grow) {
    this.controller = controller;
    this.watcher = watcher;
    this.grow = grow;
  }

  /** Returns the answer or the refusal. */
  Message obey(Message.Order order) {
    if (controller.isOver()) {
      return new Message.Refusal("the run is over");
    }
    return switch (order.kind()) {
      case STATUS, STATUS_JSON ->
          new Message.Answer(
              watcher.describe(
                  controller.progress(), order.kind() == Message.Order.Kind.STATUS_JSON));
      case STOP -> {
        controller.interrupt();
        yield new Message.Answer("The run is stopping; its result goes where it was started.\n");
      }
      case ADD -> add(order.engines());
    };
  }

  private Message add(int engines) {
    if (engines < 1 || engines > Settings.MOST_ENGINES - controller.engines()) {
      return new Message.Refusal(
          "a run may have " + Figures.count(Settings.MOST_ENGINES, "engine"));
    }
    return grow.test(engines)
        ? new Message.Answer("Added " + Figures.count(engines, "engine") + ".\n")
        : new Message.Refusal("no host has joined; run mrip engine on one");
  }
}
