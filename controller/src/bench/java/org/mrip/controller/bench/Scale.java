package org.mrip.controller.bench;

import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;
import org.mrip.api.Experiment;
import org.mrip.controller.config.EngineTiming;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.config.Specs;
import org.mrip.controller.eventloop.RunOutcome;
import org.mrip.controller.runtime.SimulatedRun;
import org.mrip.engine.Measure;
import org.mrip.result.Result;

/** The benchmarks that need to see inside a run. Each prints its figures on one line. */
public final class Scale {

  private Scale() {}

  public static void main(String[] args) {
    System.out.println(
        switch (args[0]) {
          case "waste" -> waste(args[1], args[2]);
          default ->
              growth(Integer.parseInt(args[1]), Integer.parseInt(args[2]), Long.parseLong(args[3]));
        });
  }

  /**
   * Returns the share of observations that were made beyond those that the decision used, and the
   * seconds.
   */
  private static String waste(String pace, String precision) {
    AtomicLong made = new AtomicLong();
    Result result =
        Experiment.of(
                engine -> {
                  Measure waits = engine.measure("wait");
                  RandomGenerator random = engine.random("all");
                  long count = 0;
                  for (double wait = 0;
                      engine.running();
                      wait =
                          Math.max(
                              0,
                              wait + random.nextExponential() - random.nextExponential() / 0.9)) {
                    waits.observe(wait);
                    count++;
                  }
                  made.addAndGet(count);
                })
            .engines(2)
            .seed(1)
            .pace(pace)
            .precision(Double.parseDouble(precision))
            .run();
    return ((double) made.get() / (double) result.measure("wait").observations() - 1)
        + " "
        + result.seconds();
  }

  /**
   * Runs simulated engines to a length each. Returns its seconds, after a run to warm up, and the
   * MB that it holds.
   */
  private static String growth(int engines, int measures, long length) {
    RunSpec spec =
        Specs.of(
            "engines=" + engines + " seed=1 precision=1e-9 max-observations=" + engines * length);
    var unused =
        SimulatedRun.run(
                Specs.of("engines=20 min-observations=1000000"), new Noise(10), EngineTiming.EVEN)
            .result();
    long before = heapInUse();
    long start = System.nanoTime();
    RunOutcome outcome = SimulatedRun.run(spec, new Noise(measures), EngineTiming.EVEN);
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    return seconds
        + " "
        + (double) (heapInUse() - before) / 1e6
        + " "
        + outcome.result().measures().size();
  }

  static long heapInUse() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
