package org.mrip.controller.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mrip.controller.cli.Launch;
import org.mrip.controller.cli.Run;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;
import org.mrip.engine.Model;

/** What the command says about a model that misbehaves, and about a file that it does not read. */
class ModelsIT {
  /** Prints, and does not return after the stop. */
  public static final class Unruly implements Model {
    @Override
    public void run(Engine engine) {
      System.out.println("starting");
      Measure x = engine.measure("x");
      RandomGenerator random = engine.random("x");
      while (engine.running()) {
        x.observe(random.nextDouble());
      }
      new Semaphore(0).acquireUninterruptibly();
    }
  }

  @Test
  void printingStaysOutOfTheResultAndThreadsLeftRunningAreReported(@TempDir Path folder)
      throws Exception {
    Run run =
        Launch.run(
                folder,
                "run -n 2 --seed 1 --json --model",
                Unruly.class.getName(),
                "--classpath",
                Launch.ROOT.resolve("controller/target/test-classes"))
            .exits(0);
    assertThat(run.out()).startsWith("{").doesNotContain("starting");
    assertThat(run.err()).contains("starting").doesNotContain("Akaroa");
    assertThat(run.json().get("warnings").toString())
        .contains("2 threads running", "engine.running()");
  }

  @Test
  void anAkaroaFileThatIsNotReadGetsAWarning(@TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("Akaroa"), "RelError = 0.2\n");
    String line = "run -n 1 --seed 1 --model normal --max-observations 100";
    assertThat(Launch.run(folder, line).err()).contains("add --config Akaroa");
    assertThat(Launch.run(folder, line + " --config ./Akaroa").err()).doesNotContain("Akaroa");
  }
}
