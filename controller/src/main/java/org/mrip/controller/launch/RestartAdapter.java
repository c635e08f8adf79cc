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
  /** The run fails if a simulator exits this many times in a row with no observation. */
  private static final int MAX_EMPTY_RUNS = 100;

  private final Map<Integer, Slot> slots = new ConcurrentHashMap<>();

  private static final class Slot {
    final AdapterConnection connection;
    final List<Integer> numbers = new ArrayList<>();
    final Map<Integer, Block> blocks = new TreeMap<>();
    long lastSent;
    Span assigned = Span.NONE;
    long done;
    volatile long seedIndex;
    boolean running;
    boolean stopped;

    /** The sequence number of the checkpoint that asked for more replications, or 0. */
    long pendingRequest;

    int emptyRuns;
    Message.@Nullable Checkpoint lastCheckpoint;

    Slot(AdapterConnection connection) {
      this.connection = connection;
    }
  }

  RestartAdapter(EngineContext outer) {
    super(outer);
  }

  @Override
  void startEngine(int engine, AdapterConnection connection) {
    Slot slot = new Slot(connection);
    slots.put(engine, slot);
    slot.lastSent = connection.send(0, List.of(), false, Span.NONE);
  }

  @Override
  void onControllerMessage(int engine, Message message) {
    Slot slot = slot(engine);
    if (!(message instanceof Message.Ack ack)) {
      slot.stopped = true;
      queue.send(engine, message);
    } else if (ack.sequence() == slot.lastSent && slot.assigned.count() == 0) {
      slot.assigned = ack.replications();
      assignWork(engine, slot);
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
    checkpoint.newMeasures().forEach(name -> slot.numbers.add(slot.connection.measureNumber(name)));
    slot.connection.markParametersRead(checkpoint.newParameters());
    if (checkpoint.last()) {
      // Only the exit status shows whether the last replication was complete.
      slot.lastCheckpoint = checkpoint;
      queue.send(engine, new Message.Ack(checkpoint.sequence()));
    } else {
      slot.pendingRequest = checkpoint.sequence();
      accumulate(slot, checkpoint, 0);
      assignWork(engine, slot);
    }
  }

  @Override
  public void ended(int engine, EngineExit exit) {
    Slot slot = slot(engine);
    Message.Checkpoint lastCheckpoint = slot.lastCheckpoint;
    slot.running = false;
    slot.pendingRequest = 0;
    slot.lastCheckpoint = null;
    queue.forget(engine);
    if (exit.kind() != EngineExit.Kind.FINISHED) {
      slot.stopped = true;
      slot.connection.end(exit);
    } else if (lastCheckpoint == null && !slot.stopped && !isOver()) {
      outer.fail(
          "engine "
              + engine
              + " exited without closing its engine, so its last replications are lost",
          false,
          null);
    } else if (lastCheckpoint != null && ++slot.emptyRuns > MAX_EMPTY_RUNS) {
      outer.fail(
          "engine "
              + engine
              + " has ended "
              + MAX_EMPTY_RUNS
              + " times in a row with no observation",
          false,
          null);
    } else if (lastCheckpoint != null) {
      // A start with no observations counts as a replication, or it would be repeated for ever.
      accumulate(slot, lastCheckpoint, slot.seedIndex == slot.assigned.first() + slot.done ? 1 : 0);
      slot.numbers.clear();
      assignWork(engine, slot);
    }
  }

  @Override
  public void log(int engine, String text) {
    outer.log(engine, text);
  }

  private void accumulate(Slot slot, Message.Checkpoint checkpoint, long least) {
    for (Block block : checkpoint.blocks()) {
      int number = slot.numbers.get(block.measure());
      slot.blocks.merge(number, block.with(number, block.buckets()), Block::plus);
    }
    slot.emptyRuns = checkpoint.replications().count() > 0 ? 0 : slot.emptyRuns;
    slot.done += Math.max(least, checkpoint.replications().count());
    if (slot.assigned.count() > 0 && slot.done >= slot.assigned.count()) {
      slot.lastSent =
          slot.connection.send(0, List.copyOf(slot.blocks.values()), false, slot.assigned);
      slot.blocks.clear();
      slot.assigned = Span.NONE;
      slot.done = 0;
    }
  }

  private void assignWork(int engine, Slot slot) {
    Span rest = new Span(slot.assigned.first() + slot.done, slot.assigned.count() - slot.done);
    if (rest.count() == 0 || slot.stopped || isOver()) {
      return;
    }
    if (!slot.running) {
      slot.running = true;
      slot.seedIndex = rest.first();
      launchInner(engine);
    } else if (slot.pendingRequest > 0) {
      queue.send(engine, new Message.Ack(slot.pendingRequest, rest));
      slot.pendingRequest = 0;
    }
  }

  private Slot slot(int engine) {
    return requireNonNull(slots.get(engine));
  }
}
