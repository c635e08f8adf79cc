package org.mrip.controller.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mrip.controller.config.Specs;
import org.mrip.proto.Block;
import org.mrip.proto.Message;
import org.mrip.result.EngineResult;
import org.mrip.result.EngineStatus;
import org.mrip.result.MeasureResult;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

/** Drives the state machine by hand, on a clock that the test moves. */
class ControllerTest implements ControllerActions {
  private final List<Integer> launched = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Map<Integer, Long> acknowledged = new HashMap<>();
  private final Map<Integer, Long> sequences = new HashMap<>();
  private final Random random = new Random(8);
  private double now;
  private Controller controller;

  private void start(String options) {
    controller = new Controller(Specs.of("engines=3 " + options), () -> now, this);
    controller.start(false);
  }

  /** Sends one block of the given number of observations of mean + Z. */
  private void send(int engine, long count, double mean) {
    long sequence = sequences.merge(engine, 1L, Long::sum);
    double n = (double) count;
    Block block = new Block(0, count, n, mean + random.nextGaussian() / Math.sqrt(n), n - 1, null);
    controller.checkpoint(
        engine,
        new Message.Checkpoint(
            sequence,
            sequence * count,
            sequence == 1 ? List.of("x") : List.of(),
            List.of(),
            List.of(block),
            false));
  }

  private void sendUntilOver(long count, double mean, int... engines) {
    for (int round = 0; round < 2000 && !controller.isOver(); round++) {
      Arrays.stream(engines).forEach(engine -> send(engine, count, mean));
    }
  }

  @Test
  void aMeasureIsReportedMissingOnlyAfterTenObservationsPerEngineAndMeasure() {
    start("patience=1000");
    for (long sequence = 1; sequence <= 20; sequence++) {
      assertThat(warnings).isEmpty();
      for (int engine = 0; engine < 3; engine++) {
        controller.checkpoint(
            engine,
            new Message.Checkpoint(
                sequence,
                sequence,
                sequence == 1 ? List.of("x", "rare") : List.of(),
                List.of(),
                List.of(new Block(0, 1, 1, 10 + random.nextGaussian(), 0, null)),
                false));
      }
    }
    assertThat(warnings).singleElement().asString().contains("\"rare\" has not been observed");
  }

  @Test
  void countsAndIntervalsHoldPastTwoToTheThirtyOne() {
    start("min-observations=3e9 guard=off warmup=none method=batch-means:batches=100");
    sendUntilOver(4_000_000, 10, 0, 1, 2);
    MeasureResult x = controller.result().measure("x");
    assertThat(x.observations()).isEqualTo(3_000_000_000L);
    assertThat(x.halfWidth()).isCloseTo(1.96 / Math.sqrt(3e9), withinPercentage(30));
  }

  @Test
  void lockstepWaitsForEveryEngineAndFreePaceDoesNot() {
    start("");
    send(0, 1, 10);
    send(1, 1, 10);
    assertThat(acknowledged).isEmpty();
    send(2, 1, 10);
    assertThat(acknowledged).containsOnlyKeys(0, 1, 2);

    sequences.clear();
    acknowledged.clear();
    start("pace=free");
    send(1, 1, 10);
    assertThat(acknowledged).containsOnlyKeys(1);
  }

  @Test
  void theRunGoesOnWithoutAnEngineThatExitsAndOneThatFallsSilent() {
    start("");
    IntStream.range(0, 3).forEach(engine -> send(engine, 1000, 10));
    controller.ended(0, EngineExit.finished());
    send(2, 1000, 10);
    now = 11;
    controller.tick();
    sendUntilOver(1000, 10, 2);

    Result result = controller.result();
    assertThat(result.status()).isEqualTo(RunStatus.CONVERGED);
    assertThat(result.engines())
        .extracting(EngineResult::status)
        .containsExactly(EngineStatus.FINISHED, EngineStatus.LOST, EngineStatus.STOPPED);
    assertThat(result.warnings())
        .anyMatch(text -> text.startsWith("engine 0 finished"))
        .anyMatch(text -> text.startsWith("engine 1 has sent nothing"));
  }

  @Test
  void aModelThatYieldsOneObservationAMinuteIsNotSilent() {
    start("");
    for (int i = 0; i < 30; i++) {
      now += 20;
      controller.tick();
      send(i % 3, 1, 10);
    }
    assertThat(warnings).isEmpty();
    assertThat(controller.progress().rows().get(0).observations()).isEqualTo(30);
  }

  @Test
  void crashedEnginesAreReplacedAndThenFailTheRun() {
    start("");
    EngineExit crash = new EngineExit(EngineExit.Kind.CRASHED, "exited with status 9");
    controller.ended(1, crash);
    controller.ended(3, crash);
    assertThat(launched).containsExactly(0, 1, 2, 3, 4);
    assertThat(controller.isOver()).isFalse();
    controller.ended(4, crash);
    assertThat(controller.result().error()).endsWith("engine 4 exited with status 9");
  }

  @Test
  void aMeanOfZeroGetsAdviceLongBeforeThePatienceRunsOut() {
    start("");
    for (int i = 0; i < 3000; i++) {
      send(i % 3, 100, 0);
    }
    assertThat(warnings).singleElement().asString().contains("--absolute");
    assertThat(controller.progress().rows().get(0).holdsRun()).isTrue();
  }

  @Test
  void anEngineThatClosedWhileItsRoundWasOpenCanStillProveToHaveCrashed() {
    start("");
    controller.checkpoint(0, new Message.Checkpoint(1, 0, List.of(), List.of(), List.of(), true));
    now = 8;
    controller.tick();
    controller.ended(0, new EngineExit(EngineExit.Kind.CRASHED, "exited with status 1"));
    assertThat(launched).contains(3);
  }

  @Test
  void aHungReplicationIsNamedAndDoneElsewhere() {
    start("terminating=true");
    IntStream.range(0, 3)
        .forEach(
            engine ->
                controller.checkpoint(
                    engine, new Message.Checkpoint(1, 0, List.of(), List.of(), List.of(), false)));
    now = 11;
    controller.tick();
    assertThat(warnings).hasSize(3).first().asString().contains("engine 0", "from replication 0");
  }

  @Test
  void aSkippedCheckpointFailsTheRun() {
    start("");
    sequences.put(0, 1L);
    send(0, 1, 10);
    assertThat(controller.result().error()).contains("broke the protocol");
  }

  @Override
  public void launch(int engine) {
    launched.add(engine);
    controller.joined(engine, "");
  }

  @Override
  public void acknowledge(int engine, Message.Ack ack) {
    acknowledged.put(engine, ack.sequence());
  }

  @Override
  public void warn(String text) {
    warnings.add(text);
  }
}
