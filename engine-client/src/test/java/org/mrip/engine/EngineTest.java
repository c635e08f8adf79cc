package org.mrip.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrip.proto.Block;

class EngineTest {
  private final RecordingLink link = new RecordingLink(Map.of("load", "0.8", "policy", "lifo"));
  private final Engine engine = new Engine(link);

  @Property(tries = 50, seed = "3")
  void blocksHoldExactlyWhatWasObserved(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 50_000) int count,
      @ForAll boolean weighted) {
    RecordingLink recorded = new RecordingLink();
    double[] values = new Random(seed).doubles(count, -5, 20).toArray();
    double[] weights =
        new Random(~seed).doubles(count).map(u -> weighted && u < 0.7 ? u : 1).toArray();
    try (Engine own = new Engine(recorded)) {
      Measure x = own.measure("x");
      for (int i = 0; i < count; i++) {
        if (weights[i] == 1) {
          x.observe(values[i]);
        } else {
          x.observe(values[i], weights[i]);
        }
      }
    }
    int from = 0;
    for (Block block : recorded.blocks()) {
      int to = from + (int) block.count();
      double weight = Arrays.stream(weights, from, to).sum();
      double mean =
          IntStream.range(from, to).mapToDouble(i -> weights[i] * values[i]).sum() / weight;
      assertThat(block.weight()).isCloseTo(weight, within(1e-9));
      assertThat(block.mean()).isCloseTo(mean, within(1e-9));
      assertThat(block.squares())
          .isCloseTo(
              IntStream.range(from, to)
                  .mapToDouble(i -> weights[i] * Math.pow(values[i] - mean, 2))
                  .sum(),
              within(1e-6));
      from = to;
    }
    assertThat(from).isEqualTo(count);
  }

  @Test
  void checkpointsStartAtOnceAndBecomeLessFrequent() {
    Measure x = engine.measure("x");
    x.observe(1);
    assertThat(link.blocks()).hasSize(1);
    for (int i = 1; i < 10_000_000; i++) {
      x.observe(i);
    }
    assertThat(link.checkpoints.size()).isLessThan(600);
    assertThat(link.checkpoints.get(link.checkpoints.size() - 1).observations())
        .isGreaterThan(9_500_000);
  }

  @Test
  void observingAllocatesNothingBetweenCheckpoints() {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    Measure x = engine.measure("x");
    Level level = engine.level("level");
    long before = 0;
    for (int i = 0; i < 20_000_000; i++) {
      before = i == 10_000_000 ? threads.getCurrentThreadAllocatedBytes() : before;
      x.observe(i & 7);
      level.set(i, i & 3);
      engine.regenerate();
    }
    // Only the 64 blocks and their checkpoints are allocated.
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(50_000);
  }

  @ParameterizedTest
  @CsvSource({
    "NaN,1,NaN",
    "Infinity,1,Infinity",
    "1e200,1,'1.0E200, which is too large,'",
    "3,-1,the negative weight -1.0",
    "3,NaN,the weight NaN"
  })
  void aBadObservationIsNamedWithItsPosition(double value, double weight, String what) {
    Measure wait = engine.measure("wait");
    assertThatThrownBy(
            () -> {
              for (int i = 1; i <= 1000; i++) {
                wait.observe(i == 500 ? value : i, i == 500 ? weight : 1);
              }
            })
        .isInstanceOf(EngineException.class)
        .hasMessage("engine 2 gave " + what + " for \"wait\" at observation 500");
    assertThat(link.failures).hasSize(1);
    assertThat(engine.running()).isFalse();
    assertThat(link.blocks()).allMatch(Block::isValid);
  }

  @Test
  void timeMayNotGoBackwards() {
    Level queue = engine.level("queue");
    queue.set(5, 1);
    queue.set(5, 2);
    assertThatThrownBy(() -> queue.set(4, 1))
        .hasMessageContaining("from 5.0 to 4.0, for \"queue\" at observation 2");
  }

  @Test
  void theStopCallbackRunsOnceOnTheSimulatorsThread() throws InterruptedException {
    List<Thread> calls = new ArrayList<>();
    engine.onStop(() -> calls.add(Thread.currentThread()));
    Measure x = engine.measure("x");
    IntStream.range(0, 100_001).forEach(x::observe);
    Thread network = new Thread(link.stop);
    network.start();
    network.join();
    IntStream.range(0, 256).forEach(x::observe);
    assertThat(calls).containsExactly(Thread.currentThread());
    assertThat(engine.running()).isFalse();
    assertThat(calls).hasSize(1);
  }

  @Test
  void parametersAreReadAndReported() {
    assertThat(engine.parameter("load", 0.9)).isEqualTo(0.8);
    assertThat(engine.parameter("servers", 2)).isEqualTo(2);
    assertThat(engine.parameter("policy", "fifo")).isEqualTo("lifo");
    engine.measure("x").observe(1);
    assertThat(link.checkpoints.get(0).newParameters())
        .containsExactly("load", "servers", "policy");
    assertThatThrownBy(() -> engine.parameter("policy", 1))
        .hasMessageContaining("needs a number for the parameter policy");
  }

  @Test
  void aParameterTooLargeForADoubleIsRefused() {
    Engine overflowing = new Engine(new RecordingLink(Map.of("load", "1e999")));
    assertThatThrownBy(() -> overflowing.parameter("load", 1))
        .hasMessageContaining("not \"1e999\"");
  }

  @Test
  void withoutAControllerTheErrorSaysWhatToDo() {
    assertThatThrownBy(() -> TcpLink.open(Map.of()))
        .isInstanceOf(EngineException.class)
        .hasMessageContaining("mrip run --");
  }
}
