package org.mrip.controller.cluster;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.random.RandomGenerator;
import org.mrip.controller.cli.Launch;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;
import org.mrip.engine.Model;

/**
 * M/M/1 at load 0.5, which dawdles while the file "slow" exists. That changes none of its numbers.
 */
public final class PacedQueue implements Model {
  /** The options that run it. */
  public static final String OPTIONS =
      "--model "
          + PacedQueue.class.getName()
          + " --classpath "
          + Launch.ROOT.resolve("controller/target/test-classes");

  @Override
  public void run(Engine engine) throws InterruptedException {
    Measure waits = engine.measure("wait");
    RandomGenerator random = engine.random("all");
    boolean slow = true;
    for (double wait = 0;
        engine.running();
        wait = Math.max(0, wait + random.nextExponential() - 2 * random.nextExponential())) {
      waits.observe(wait);
      slow = slow && Files.exists(Path.of("slow"));
      if (slow) {
        Thread.sleep(5);
      }
    }
  }
}
