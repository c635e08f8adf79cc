package org.mrip.controller.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.mrip.controller.core.ScriptedRun.block;

import java.util.Random;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrip.api.Processes;
import org.mrip.engine.Model;
import org.mrip.proto.Span;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

/** Dependent replications and shared seeds are refused, and honest runs are not. */
class AssumptionChecksTest {
  private static final Model QUEUE =
      engine -> {
        RandomGenerator random = engine.random("all");
        double wait = 0;
        while (engine.running()) {
          engine.measure("wait").observe(wait);
          wait = Math.max(0, wait + random.nextExponential() - random.nextExponential() / 0.9);
        }
      };

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 40})
  void terminatingOnASteadyStateModelIsRefused(int engines) {
    assertThatThrownBy(Processes.on(QUEUE).terminating().engines(engines).precision(0.1)::run)
        .hasMessageContaining("not independent")
        .hasMessageContaining("\"wait\"")
        .hasMessageContaining("--terminating");
  }

  @Test
  void dependenceIsFoundWhenEnginesTakeTurnsAndAfterAResume() {
    String options = "terminating=true engines=50 resolution=1024 min-observations=1e6";
    ScriptedRun run = ScriptedRun.start(options);
    Random random = new Random(1);
    double[] states = random.doubles(50).toArray();
    for (int i = 0; i < 99; i++) {
      states[i % 50] += 0.01 * random.nextGaussian();
      run.send(i % 50, false, new Span(i, 1), block(0, 1, states[i % 50]));
    }
    assertThat(run.replay(options).interrupt().error()).contains("not independent");
  }

  @Test
  void independentReplicationsOfManyKindsPass() {
    Model honest =
        engine -> {
          RandomGenerator random = engine.random("all");
          while (engine.running()) {
            for (int i = 0; i < 10; i++) {
              engine.measure("skewed" + i).observe(Math.exp(2 * random.nextGaussian()));
              engine.measure("discrete" + i).observe(random.nextInt(3));
              engine.measure("rare" + i).observe(random.nextDouble() < 0.01 ? 1 : 0);
              engine.measure("constant" + i).observe(i);
            }
          }
        };
    Result result = Processes.on(honest).terminating().option("max-observations", "1500").run();
    assertThat(result.status()).isEqualTo(RunStatus.UNMET);
  }

  @Test
  void theSameSeedInHundredsOfEnginesIsRefused() {
    Model copies =
        engine -> {
          Random own = new Random(42);
          Processes.observe(engine, (i, unused) -> 9.5 + own.nextDouble(), Long.MAX_VALUE);
        };
    assertThatThrownBy(Processes.on(copies).engines(250)::run)
        .hasMessageContaining("and 238 more give identical output")
        .hasMessageContaining("seed");
  }

  @Test
  void theSameSeedIsFoundFromTwoReplicationsOfEachOfManyEngines() {
    ScriptedRun run = ScriptedRun.start("terminating=true engines=50 resolution=1024");
    for (int i = 0; i < 100; i++) {
      run.send(i / 2, false, new Span(i, 1), block(0, 1, i % 2));
    }
    assertThat(run.interrupt().error()).contains("identical output");
  }

  @Test
  void enginesThatAgreeOnTooLittleToJudgeGetAWarning() {
    ScriptedRun run = ScriptedRun.start("engines=3 method=auto min-observations=1500");
    for (int i = 0; i < 40 && !run.controller.isOver(); i++) {
      run.round(0, 1000 + i % 2);
    }
    assertThat(run.controller.result().warnings()).anyMatch(text -> text.contains("same output"));
  }

  @Test
  void honestEnginesThatStartWithZerosAreNotAccused() {
    for (int zeros = 1700; zeros < 2000; zeros += 50) {
      int start = zeros;
      Result result = Processes.of((i, r) -> i > start && r.nextDouble() < 0.3 ? 1 : 0).run();
      assertThat(result.measure("x").estimate()).isCloseTo(0.3, within(0.08));
    }
  }

  @Test
  void aSlowEngineIsNotAccusedOfAStartFromWhichTheOthersHaveParted() {
    ScriptedRun run = ScriptedRun.start("engines=3 pace=free min-observations=1e9 resolution=128");
    double[] start = new Random(1).doubles(64).toArray();
    for (int engine = 0; engine < 3; engine++) {
      for (int i = 0; i < (engine == 2 ? 64 : 72); i++) {
        run.send(engine, false, Span.NONE, block(0, 1, i < 64 ? start[i] : engine));
      }
    }
    assertThat(run.interrupt().error()).isNull();
  }
}
