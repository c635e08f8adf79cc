package org.mrip.controller.core;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StallDetectorTest {
  @Test
  void aStallIsNamedAndHasNoForecast() {
    ScriptedRun run = ScriptedRun.start("engines=3 precision=0.1%");
    for (int round = 0; round < 5; round++) {
      run.elapse(0.1);
      run.round(0.1, 10);
    }
    assertThat(run.controller.progress().stall()).isEmpty();
    assertThat(run.controller.progress().secondsLeft()).isPositive();
    run.send(0, 10.0);
    run.elapse(4);
    assertThat(run.controller.progress().stall())
        .isEqualTo("engines 1, 2 have sent nothing for 4.0 s");
    assertThat(run.controller.progress().secondsLeft()).isNaN();
  }

  @Test
  void onlyAnEngineThatTheRunWaitsForTimesOut() {
    ScriptedRun run = ScriptedRun.start("engines=3 precision=0.1% idle-timeout=5s");
    run.round(0.1, 10);
    run.send(0, 10.0);
    run.send(1, 10.1);
    run.elapse(4.9);
    assertThat(run.launched).hasSize(3);
    run.elapse(0.2);
    assertThat(run.warnings)
        .singleElement()
        .asString()
        .contains("engine 3 replaces engine 2", "--idle-timeout");
  }

  @ParameterizedTest
  @CsvSource({"0.1, 0", "1, 1"})
  void aSlowEngineInLockstepIsNamedOnce(double lag, int warnings) {
    ScriptedRun run = ScriptedRun.start("engines=3 precision=0.01%");
    for (int round = 0; round < 50; round++) {
      run.elapse(0.2);
      run.send(0, 9.9);
      run.send(2, 10.1);
      run.elapse(lag);
      run.send(1, 10.0);
    }
    assertThat(run.warnings)
        .hasSize(warnings)
        .allMatch(text -> text.startsWith("engine 1 ") && text.contains("--pace free"));
  }
}
