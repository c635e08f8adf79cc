package org.mrip.controller.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mrip.controller.cli.Launch;
import org.mrip.controller.cli.Run;
import org.mrip.controller.journal.RunFolder;
import org.mrip.proto.Block;
import org.mrip.proto.Message;

/**
 * Hosts whose files differ get a warning, and fail the run only if their results clearly differ
 * too.
 */
class DifferingHostsTest {
  @TempDir Path root;

  @Test
  void theSameFilesInOtherFoldersGiveNoWarning() throws Exception {
    assertThat(serve("10", "10").exits(0).out()).doesNotContain("differs");
  }

  @Test
  void anotherBuildGivesAWarning() throws Exception {
    assertThat(serve("10", "10.0").exits(0).json().get("warnings").toString())
        .contains("differs", "sim.awk");
  }

  @Test
  void otherResultsFailTheRun() throws Exception {
    assertThat(serve("10", "12").exits(1).json().get("error").asText())
        .contains("do not simulate the same", "sim.awk");
  }

  @Test
  void aLateHostIsNotBlamedForItsWarmUpOrForAutocorrelation() {
    assertThat(IntStream.range(0, 1000).filter(seed -> differ(seed, 0.9, 0))).isEmpty();
  }

  @Test
  void aShiftOfAFewStandardDeviationsIsFound() {
    assertThat(IntStream.range(0, 100)).allMatch(seed -> differ(seed, 0, 4));
  }

  /**
   * Compares a long and a short AR(1) series of block means, which both start far from their mean.
   */
  private static boolean differ(int seed, double correlation, double shift) {
    SplittableRandom random = new SplittableRandom(seed);
    HostComparison comparison = new HostComparison(false);
    for (int engine = 0; engine < 2; engine++) {
      List<Block> blocks = new ArrayList<>();
      double x = 1000;
      for (int i = 0; i < (engine == 0 ? 800 : 200); i++) {
        x = correlation * x + random.nextGaussian();
        blocks.add(new Block(0, 32, 32, x + engine * shift, 1, null));
      }
      comparison.add(
          engine,
          new Message.Checkpoint(1, 32L * blocks.size(), List.of("x"), List.of(), blocks, false));
    }
    return comparison.find(String::valueOf, true) != null;
  }

  /** Serves a run to one host for each mean. Lockstep makes the first wait for the second. */
  private Run serve(String... means) throws Exception {
    Path run = root.resolve("run");
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      Future<Run> served =
          threads.submit(
              () ->
                  Run.of(
                      "serve --json --listen 127.0.0.1 -n 2 --pace lockstep --seed 1 --precision"
                          + " 50% --min-observations 20000 --max-observations 40000 --out",
                      run));
      Launch.await(() -> !RunFolder.access(run).isEmpty());
      List<Future<Run>> hosts = new ArrayList<>();
      for (String mean : means) {
        Path script =
            Files.writeString(
                Files.createDirectory(root.resolve("host" + hosts.size())).resolve("sim.awk"),
                "BEGIN { srand(seed); while (1) print " + mean + " + rand() - 0.5 }");
        hosts.add(
            threads.submit(
                () ->
                    Run.of(
                        "engine -n 1 --stdout",
                        RunFolder.access(run).get(0),
                        "--",
                        "awk",
                        "-v",
                        "seed={seed}",
                        "-f",
                        script)));
      }
      for (Future<Run> host : hosts) {
        host.get().exits(0);
      }
      return served.get();
    } finally {
      threads.shutdownNow();
    }
  }
}
