package org.mrip.controller.bench;

import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/**
 * A program for {@code mrip run}: it times an M/M/1 loop with and without the client's calls, in
 * turn. It draws by the ziggurat method, or with the property {@code inversion} as −ln(1 − U).
 */
public final class QueueThroughput {
  private static final boolean INVERSION = Boolean.getBoolean("inversion");
  private static final int ROUNDS = 15;
  private static final int COUNT = 10_000_000;

  private QueueThroughput() {}

  public static void main(String[] args) {
    try (Engine engine = Engine.connect()) {
      RandomGenerator arrivals = engine.random("arrivals");
      RandomGenerator services = engine.random("services");
      for (int round = 0; round < ROUNDS; round++) {
        long start = System.nanoTime();
        double sum = alone(arrivals, services);
        long middle = System.nanoTime();
        controlled(engine, arrivals, services);
        System.out.println(
            (double) (middle - start) / COUNT
                + " "
                + (double) (System.nanoTime() - middle) / COUNT
                + " "
                + sum / COUNT);
      }
    }
  }

  private static double draw(RandomGenerator random) {
    return INVERSION ? -Math.log(1 - random.nextDouble()) : random.nextExponential();
  }

  private static double alone(RandomGenerator arrivals, RandomGenerator services) {
    double sum = 0;
    double wait = 0;
    for (int i = 0; i < COUNT; i++) {
      sum += wait;
      wait = Math.max(0, wait + draw(services) - draw(arrivals) / 0.9);
    }
    return sum;
  }

  private static void controlled(
      Engine engine, RandomGenerator arrivals, RandomGenerator services) {
    Measure waits = engine.measure("wait");
    double wait = 0;
    for (int i = 0; i < COUNT && engine.running(); i++) {
      waits.observe(wait);
      wait = Math.max(0, wait + draw(services) - draw(arrivals) / 0.9);
    }
  }
}
