package org.mrip.controller.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mrip.api.Processes;
import org.mrip.controller.cli.Run;
import org.mrip.engine.Model;
import org.mrip.result.MeasureResult;
import org.mrip.result.MeasureStatus;

class TerminatingTest {
  private static final String ONCE =
      "BEGIN { srand(seed); print \"x\", 1 + rand(); print \"x\", 1 + rand() }";

  @TempDir Path folder;

  private static MeasureResult days(int engines, Model model) {
    return Processes.on(model).terminating().engines(engines).precision(0.03).run().measure("x");
  }

  @Test
  void oneSeedGivesOneAnswerHoweverLongReplicationsTakeAndWhoeverDoesThem() {
    Model looping =
        engine -> {
          while (engine.running()) {
            double x = engine.random("x").nextExponential();
            LockSupport.parkNanos(x > 4 ? 2_000_000 : 0);
            engine.measure("x").observe(x);
          }
        };
    MeasureResult alone = days(1, looping);
    assertThat(alone.status()).isEqualTo(MeasureStatus.CONVERGED);
    assertThat(alone.discarded()).isZero();
    assertThat(alone.estimate()).isCloseTo(1, within(0.05));
    assertThat(days(7, looping)).isEqualTo(alone);

    MeasureResult once =
        days(3, engine -> engine.measure("x").observe(engine.random("x").nextExponential()));
    assertThat(once.observations()).isEqualTo(alone.observations());
    assertThat(once.lower()).isCloseTo(alone.lower(), within(1e-12));
  }

  @Test
  void aReplicationsValueIsItsOwnMeanAndItsTimeStartsAgain() {
    MeasureResult level =
        days(
            2,
            engine -> {
              while (engine.running()) {
                double open = engine.random("x").nextDouble();
                engine.level("x").set(0, 1);
                engine.level("x").set(1, 0);
                engine.level("x").set(1 / open, 0);
              }
            });
    assertThat(level.estimate())
        .isCloseTo(0.5, within(0.03)); // Weighted by their lengths they would give nearly 0.
  }

  @Test
  void aProgramThatExitsIsStartedAgainWithTheNextSeed() {
    String run = "run --terminating --stdout --seed 4 --json -n ";
    JsonNode one = Run.of(run + "1 -- awk -v seed={seed}", ONCE).exits(0).measure(0);
    assertThat(one.get("observations").asInt()).isBetween(100, 130);
    assertThat(one.get("estimate").asDouble()).isCloseTo(1.5, within(0.06));
    assertThat(Run.of(run + "3 -- awk -v seed={seed}", ONCE).measure(0)).isEqualTo(one);
  }

  @Test
  void enginesThatIgnoreTheirSeedsFailTheRun() {
    Model copies =
        engine -> {
          Random own = new Random(42);
          while (engine.running()) {
            LockSupport.parkNanos(1_000_000);
            engine.measure("x").observe(own.nextDouble());
          }
        };
    assertThatThrownBy(() -> days(4, copies)).hasMessageContaining("identical output");
  }

  @Test
  void replicationsSeededFromASlowClockFailTheRun() {
    AtomicInteger clock = new AtomicInteger();
    Model stamped =
        engine ->
            engine
                .measure("x")
                .observe(10 + new SplittableRandom(clock.getAndIncrement() / 30).nextDouble());
    assertThatThrownBy(() -> days(1, stamped)).hasMessageContaining("seeded from the clock");
  }

  @Test
  void aReplicationThatAlwaysCrashesFailsTheRun() {
    Run run =
        Run.of(
            "run --terminating --stdout --seed 4 -n 2 -- sh -c",
            "echo $((MRIP_SEED % 1000)); [ $((MRIP_SEED % 20)) != 0 ]");
    assertThat(run.exits(1).err()).contains("keep crashing");
  }

  @Test
  void anExtendedRunIsTheRunThatAskedForMoreAtOnce() {
    String run =
        "run --terminating --model busy --seed 4 --json --measure length --measure length:p90 -n 2"
            + " ";
    Run.of(run + "--min-observations 5000 --out", folder).exits(0);
    JsonNode extended =
        Run.of("resume --json -n 3 --min-observations 8000", folder)
            .exits(0)
            .json()
            .get("measures");
    assertThat(extended).isEqualTo(Run.of(run + "--min-observations 8000").json().get("measures"));
    assertThat(extended.at("/0/estimate").asDouble()).isCloseTo(10, within(0.3));
  }

  @Test
  void theCoverageStudyRepeatsTheRealRun() {
    JsonNode study =
        Run.of("coverage --terminating --model busy --runs 1 --seed 9 --json").exits(0).json();
    JsonNode run =
        Run.of("run --terminating --model busy -n 5 --json --seed " + CoverageStudy.seed(9, 0))
            .measure(0);
    assertThat(study.at("/measures/0/meanHalfWidth")).isEqualTo(run.get("halfWidth"));
    assertThat(Run.of("run --terminating --model mm1").exits(2).err())
        .contains("steady-state model");
  }
}
