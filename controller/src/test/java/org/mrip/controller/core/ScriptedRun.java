package org.mrip.controller.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mrip.controller.config.Specs;
import org.mrip.proto.Block;
import org.mrip.proto.Message;
import org.mrip.proto.Span;
import org.mrip.result.Result;

/**
 * A controller whose engines and clock are driven by a test.
 *
 * <p>It uses the replication method with no guard or warm-up, so intervals can be worked out by
 * hand. Three engines with means m − d, m and m + d give m ± t d/√3, where Student's t with 2
 * degrees of freedom is c √(2/(1 − c²)) at level c. At 95% that is m ± 2.484 d.
 */
final class ScriptedRun implements ControllerActions {
  static final EngineExit CRASH = new EngineExit(EngineExit.Kind.CRASHED, "crashed");
  static final EngineExit DISCONNECT = new EngineExit(EngineExit.Kind.VANISHED, "disconnected");

  final Controller controller;
  final List<Integer> launched = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  final List<RunEvent> journal = new ArrayList<>();
  final Map<Integer, Message.Ack> acks = new HashMap<>();
  List<String> measures = List.of("x");
  List<String> parametersRead = List.of();
  double now = 1000;
  private final Map<Integer, Message.Checkpoint> lastSent = new HashMap<>();

  private ScriptedRun(String options) {
    String defaults = "seed=1 guard=off warmup=none method=replication ";
    controller = new Controller(Specs.of(defaults + options), () -> now, this);
  }

  static ScriptedRun start(String options) {
    ScriptedRun run = new ScriptedRun(options);
    run.controller.start(false);
    return run;
  }

  static double halfWidth(double d, double level) {
    return level * Math.sqrt(2 / (1 - level * level)) * d / Math.sqrt(3);
  }

  /** Returns a block of observations whose variance is 1. */
  static Block block(int measure, long count, double mean) {
    return new Block(measure, count, (double) count, mean, (double) count - 1, null);
  }

  /** Returns a run that has replayed this one's journal, and has not been started. */
  ScriptedRun replay(String options) {
    ScriptedRun run = new ScriptedRun(options);
    run.lastSent.putAll(lastSent);
    journal.forEach(run.controller::replay);
    return run;
  }

  void send(int engine, boolean last, Span span, Block... blocks) {
    Message.Checkpoint previous = lastSent.get(engine);
    long count = Arrays.stream(blocks).mapToLong(Block::count).sum();
    Message.Checkpoint checkpoint =
        new Message.Checkpoint(
            previous == null ? 1 : previous.sequence() + 1,
            previous == null ? count : previous.observations() + count,
            previous == null ? measures : List.of(),
            parametersRead,
            List.of(blocks),
            last,
            span);
    lastSent.put(engine, checkpoint);
    controller.checkpoint(engine, checkpoint);
  }

  /** Sends 100 observations of each measure, with the given means. */
  void send(int engine, double... means) {
    send(
        engine,
        false,
        Span.NONE,
        IntStream.range(0, means.length)
            .mapToObj(m -> block(m, 100, means[m]))
            .toArray(Block[]::new));
  }

  /** Sends the means minus d from engine 0, the means from engine 1, and plus d from engine 2. */
  void round(double d, double... means) {
    for (int engine = 0; engine < 3; engine++) {
      double offset = (engine - 1) * d;
      send(engine, Arrays.stream(means).map(mean -> mean + offset).toArray());
    }
  }

  Result roundsUntilOver(double d, double... means) {
    for (int i = 0; i < 100 && !controller.isOver(); i++) {
      round(d, means);
    }
    return controller.result();
  }

  void elapse(double seconds) {
    now += seconds;
    controller.tick();
  }

  /** Returns the observations of the first measure that are in the estimate. */
  long included() {
    return controller.progress().rows().stream()
        .mapToLong(RunProgress.Row::observations)
        .findFirst()
        .orElse(0);
  }

  Result interrupt() {
    controller.interrupt();
    return controller.result();
  }

  @Override
  public void launch(int engine) {
    launched.add(engine);
    controller.joined(engine, "host" + engine);
  }

  @Override
  public void acknowledge(int engine, Message.Ack ack) {
    acks.put(engine, ack);
  }

  @Override
  public void record(RunEvent event) {
    if (journal.size() > 10_000) {
      throw new AssertionError("the controller is in an endless loop");
    }
    journal.add(event);
  }

  @Override
  public void warn(String text) {
    warnings.add(text);
  }
}
