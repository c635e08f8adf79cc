package org.mrip.controller.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.mrip.controller.core.ScriptedRun.CRASH;
import static org.mrip.controller.core.ScriptedRun.block;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mrip.proto.Span;
import org.mrip.result.EngineResult;
import org.mrip.result.Result;

/** The order in which a terminating run assigns and counts its replications. */
class ReplicationOrderTest {
  private static ScriptedRun start(String options) {
    ScriptedRun run = ScriptedRun.start("terminating=true " + options);
    run.launched.forEach(engine -> run.send(engine, false, Span.NONE));
    return run;
  }

  /** Completes an engine's span. The first 80 replications have the values 0 to 79, shuffled. */
  private static Span complete(ScriptedRun run, int engine) {
    Span span = run.acks.remove(engine).replications();
    double mean = (double) (span.first() * 37 % 80);
    run.send(engine, false, span, block(0, span.count(), mean));
    return span;
  }

  @Test
  void laterReplicationsWaitForASlowOneAndCannotRunFarAhead() {
    ScriptedRun run = start("engines=2 resolution=128");
    int completed = 0;
    for (; completed < 100 && run.acks.containsKey(1); completed++) {
      complete(run, 1);
    }
    // Two engines may have 64 + 2 × 8 spans outstanding, of which engine 0 holds the first.
    assertThat(completed).isEqualTo(79);
    assertThat(run.included()).isZero();
    complete(run, 0);
    assertThat(run.acks).containsKeys(0, 1);
    Result result = run.interrupt();
    assertThat(result.measure("x").estimate()).isCloseTo(79 / 2.0, within(1e-9));
    assertThat(result.engines()).extracting(EngineResult::observations).containsExactly(1L, 79L);
    assertThat(run.replay("terminating=true engines=2 resolution=128").included()).isEqualTo(80);
  }

  @Test
  void spansDoubleEachTimeTheCountDoublesPastTheResolution() {
    ScriptedRun run = start("engines=1 resolution=4");
    assertThat(IntStream.range(0, 9).mapToObj(i -> complete(run, 0).first()).toList())
        .containsExactly(0L, 1L, 2L, 3L, 4L, 6L, 8L, 12L, 16L);
  }

  @Test
  void aCrashedEnginesReplicationIsAssignedNext() {
    ScriptedRun run = start("engines=2");
    run.controller.ended(0, CRASH);
    complete(run, 1);
    assertThat(complete(run, 1)).isEqualTo(new Span(0, 1));
    assertThat(run.included()).isEqualTo(2);
  }

  @Test
  void aReplicationThatIsDoneTwiceCountsOnce() {
    ScriptedRun run = start("engines=2");
    run.now += 11;
    run.controller.resetSilenceTimeout(1);
    run.controller.tick();
    complete(run, 1);
    assertThat(complete(run, 1)).isEqualTo(complete(run, 0));
    assertThat(run.included()).isEqualTo(2);
    assertThat(run.acks.get(0).replications()).isEqualTo(new Span(3, 1));
  }

  @Test
  void partOfASpanDoesNotCount() {
    ScriptedRun run = start("engines=1 resolution=2");
    complete(run, 0);
    complete(run, 0);
    run.send(0, true, new Span(2, 1), block(0, 1, 2)); // It was assigned two.
    assertThat(run.included()).isEqualTo(2);
  }

  @Test
  void anEngineThatIsWaitingForWorkIsNotSilent() {
    ScriptedRun run = start("engines=2 resolution=128");
    IntStream.range(0, 79).forEach(i -> complete(run, 1));
    run.elapse(11);
    assertThat(run.warnings).singleElement().asString().startsWith("engine 0");
    assertThat(run.acks.get(1).replications()).isEqualTo(new Span(0, 1));
  }
}
