package org.mrip.controller.launch;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.core.EngineExit;
import org.mrip.controller.eventloop.EngineContext;
import org.mrip.proto.Block;
import org.mrip.proto.Message;
import org.mrip.proto.Span;

/**
 * Keeps an engine of a terminating run going. A simulator may do many replications, or one and then
 * exit; it is started again, with the next replication's seed, for as long as there is work.
 */
final class RestartAdapter extends LauncherAdapter {
  /** A simulator that ends this many times in a row without observing is never going to. */
  private static final int MOST_EMPTY = 100;

  private final Map<Integer, Slot> slots = new ConcurrentHashMap<>();

  private static final class Slot {
    final AdapterConnection connection;
    final List<Integer> numbers = new ArrayList<>();
    final Map<Integer, Block> blocks = new TreeMap<>();
    long sent;
    Span assigned = Span.NONE;
    long done;
    volatile long seedIndex;
    boolean running;
    boolean stopped;

    /** The simulator's checkpoint that waits for work, or 0. */
    long asking;

    int empty;
    Message.@Nullable Checkpoint parting;

    Slot(AdapterConnection connection) {
      this.connection = connection;
    }
  }

  RestartAdapter(EngineContext outer) {
    super(outer);
  }

  @Override
  void begin(int engine, AdapterConnection connection) {
    Slot slot = new Slot(connection);
    slots.put(engine, slot);
    slot.sent = connection.send(0, List.of(), false, Span.NONE);
  }

  @Override
  void hear(int engine, Message message) {
    Slot slot = slot(engine);
    if (!(message instanceof Message.Ack ack)) {
      slot.stopped = true;
      queue.send(engine, message);
    } else if (ack.sequence() == slot.sent && slot.assigned.count() == 0) {
      slot.assigned = ack.replications();
      goOn(engine, slot);
    }
  }

  @Override
  public Message.Welcome welcome(int engine) {
    return outer.welcome(engine);
  }

  @Override
  public long seedIndex(int engine) {
    return slot(engine).seedIndex;
  }

  @Override
  public boolean expects(int engine) {
    return slots.containsKey(engine) && slot(engine).running;
  }

  @Override
  public void checkpoint(int engine, Message.Checkpoint checkpoint) {
    Slot slot = slot(engine);
    checkpoint.newMeasures().forEach(name -> slot.numbers.add(slot.connection.number(name)));
    slot.connection.read(checkpoint.newParameters());
    if (checkpoint.last()) {
      // Only its exit status can show that a last replication was whole.
      slot.parting = checkpoint;
      queue.send(engine, new Message.Ack(checkpoint.sequence()));
    } else {
      slot.asking = checkpoint.sequence();
      take(slot, checkpoint, 0);
      goOn(engine, slot);
    }
  }

  @Override
  public void ended(int engine, EngineExit ending) {
    Slot slot = slot(engine);
    Message.Checkpoint parting = slot.parting;
    slot.running = false;
    slot.asking = 0;
    slot.parting = null;
    queue.forget(engine);
    if (ending.kind() != EngineExit.Kind.FINISHED) {
      slot.stopped = true;
      slot.connection.end(ending);
    } else if (parting == null && !slot.stopped && !isOver()) {
      outer.fail(
          "engine "
              + engine
              + " exited without closing its engine, so its last replications are lost",
          false,
          null);
    } else if (parting != null && ++slot.empty > MOST_EMPTY) {
      outer.fail(
          "engine " + engine + " has ended " + MOST_EMPTY + " times in a row with no observation",
          false,
          null);
    } else if (parting != null) {
      // A run that observed nothing is still a replication, or it would be started for ever.
      take(slot, parting, slot.seedIndex == slot.assigned.first() + slot.done ? 1 : 0);
      slot.numbers.clear();
      goOn(engine, slot);
    }
  }

  @Override
  public void log(int engine, String text) {
    outer.log(engine, text);
  }

  private void take(Slot slot, Message.Checkpoint checkpoint, long least) {
    for (Block block : checkpoint.blocks()) {
      int number = slot.numbers.get(block.measure());
      slot.blocks.merge(number, block.with(number, block.buckets()), Block::plus);
    }
    slot.empty = checkpoint.replications().count() > 0 ? 0 : slot.empty;
    slot.done += Math.max(least, checkpoint.replications().count());
    if (slot.assigned.count() > 0 && slot.done >= slot.assigned.count()) {
      slot.sent = slot.connection.send(0, List.copyOf(slot.blocks.values()), false, slot.assigned);
      slot.blocks.clear();
      slot.assigned = Span.NONE;
      slot.done = 0;
    }
  }

  private void goOn(int engine, Slot slot) {
    Span rest = new Span(slot.assigned.first() + slot.done, slot.assigned.count() - slot.done);
    if (rest.count() == 0 || slot.stopped || isOver()) {
      return;
    }
    if (!slot.running) {
      slot.running = true;
      slot.seedIndex = rest.first();
      launchInner(engine);
    } else if (slot.asking > 0) {
      queue.send(engine, new Message.Ack(slot.asking, rest));
      slot.asking = 0;
    }
  }

  private Slot slot(int engine) {
    return requireNonNull(slots.get(engine));
  }
}
