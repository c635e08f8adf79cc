package org.mrip.controller.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mrip.controller.core.ScriptedRun.block;

import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrip.proto.Block;
import org.mrip.proto.Span;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

/** Ignored seeds and unread parameters fail a run; output that only looks alike does not. */
class SetupCheckerTest {
  private static final double[] NOISE = new Random(1).doubles(200).toArray();

  /** Runs 64 rounds in which the first {@code copies} engines send the same block means. */
  private static ScriptedRun run(int engines, int copies, IntToDoubleFunction mean) {
    ScriptedRun run = ScriptedRun.start("min-observations=1e9 resolution=128 engines=" + engines);
    for (int i = 0; i < 64; i++) {
      for (int engine = 0; engine < engines; engine++) {
        run.send(engine, engine < copies ? mean.applyAsDouble(i) : NOISE[i + engine]);
      }
    }
    return run;
  }

  @Test
  void enginesWithTheSameIrregularOutputAreNamed() {
    ScriptedRun run = run(4, 3, i -> NOISE[i]);
    assertThat(run.interrupt().error())
        .startsWith("engines 0, 1")
        .contains("2 give identical output")
        .contains("MRIP_SEED");
    assertThat(run.controller.isUsageError()).isTrue();
  }

  @Test
  void independentOrRegularOutputRaisesNoAlarm() {
    assertThat(run(3, 0, i -> 0).interrupt().error()).isNull();
    List<IntToDoubleFunction> regular =
        List.of(i -> 5, i -> i, i -> i % 3, i -> i == 0 ? 9 : i % 2, i -> i % 2 + 1e-9 * NOISE[i]);
    assertThat(regular)
        .allSatisfy(mean -> assertThat(run(3, 3, mean).interrupt().error()).isNull());
  }

  /** A ramp with k dips has 2k turning points. Two copies of three need 27; four of four, 9. */
  @ParameterizedTest
  @CsvSource({
    "3, 2, 13, INTERRUPTED",
    "3, 2, 14, FAILED",
    "4, 4, 4, INTERRUPTED",
    "4, 4, 5, FAILED"
  })
  void fewerTurningPointsSufficeWhenAllEnginesAgree(
      int engines, int copies, int dips, RunStatus status) {
    ScriptedRun run = run(engines, copies, i -> i % 4 == 0 && i <= 4 * dips ? i - 2 : i);
    assertThat(run.interrupt().status()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({"7, INTERRUPTED", "9, FAILED"})
  void terminatingEnginesMayNotShareNineDistinctValues(int shared, RunStatus status) {
    ScriptedRun run = ScriptedRun.start("engines=2 terminating=true");
    for (int i = 0; i < 2 * shared; i++) {
      run.send(i % 2, false, new Span(i, 1), block(0, 1, NOISE[i / 2]));
    }
    assertThat(run.interrupt().status()).isEqualTo(status);
  }

  /**
   * In random order, n values in groups of g equal ones change n − g times on average; in groups
   * they change n/g − 1 times. An alarm needs at least 16 expected, and at most a quarter seen.
   */
  @ParameterizedTest
  @CsvSource({"20, 4, true", "20, 5, false", "60, 3, false", "60, 1, false"})
  void runsOfEqualReplicationsAreDetected(int n, int g, boolean detected) {
    ScriptedRun run = ScriptedRun.start("engines=1 terminating=true resolution=64");
    for (int i = 0; i < n; i++) {
      run.send(0, false, new Span(i, 1), block(0, 1, NOISE[i / g]));
    }
    assertThat(String.valueOf(run.interrupt().error()).contains("clock")).isEqualTo(detected);
  }

  @Test
  void anUnreadParameterFailsTheRunAfter1024ObservationsPerEngine() {
    ScriptedRun run = ScriptedRun.start("engines=3 set=laod=1");
    run.parametersRead = List.of("load");
    Result result = run.roundsUntilOver(1, 10);
    assertThat(result.error()).isEqualTo("the model has no parameter \"laod\"; it reads: load");
    assertThat(result.measure("x").observations()).isEqualTo(3 * 1100);
    assertThat(ScriptedRun.start("engines=3 set=load=1").interrupt().error()).isNull();
  }

  @Test
  void filesAreComparedAtTheirEndsAndNumberedFromOne() {
    ScriptedRun run = ScriptedRun.start("file=a file=b resolution=128");
    Block[] blocks =
        IntStream.range(0, 64).mapToObj(i -> block(0, 1, 1e9 + NOISE[i])).toArray(Block[]::new);
    run.send(0, true, Span.NONE, blocks);
    run.send(1, true, Span.NONE, blocks);
    assertThat(run.interrupt().error()).startsWith("files 1").contains("2, in the order given");
  }
}
