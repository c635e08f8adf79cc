package org.mrip.controller.bench;

import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.mrip.api.Experiment;
import org.mrip.controller.live.Fleet;
import org.mrip.controller.live.Outcome;
import org.mrip.controller.live.Supervisor;
import org.mrip.controller.live.Threads;
import org.mrip.controller.live.Watcher;
import org.mrip.controller.net.Server;
import org.mrip.controller.run.Options;
import org.mrip.controller.run.Settings;
import org.mrip.controller.study.SimulatedRun;
import org.mrip.controller.study.Timing;
import org.mrip.engine.Engine;
import org.mrip.engine.Internals;
import org.mrip.engine.Measure;
import org.mrip.models.Parameter;
import org.mrip.models.ReferenceModel;
import org.mrip.models.Truth;
import org.mrip.proto.Environment;
import org.mrip.proto.Link;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

/** The benchmarks that need to see inside a run. Each prints its figures on one line. */
public final class Scale {
  private static final int ENGINES = 1000;

  private Scale() {}

  public static void main(String[] args) {
    System.out.println(
        switch (args[0]) {
          case "connections" -> connections();
          case "waste" -> waste(args[1], args[2]);
          default ->
              growth(Integer.parseInt(args[1]), Integer.parseInt(args[2]), Long.parseLong(args[3]));
        });
  }

  /**
   * Runs engines over loopback. Returns the milliseconds until the last hears the stop, and the
   * heap's MB.
   */
  private static String connections() {
    Settings settings =
        Settings.parse(
            new Options().set("engines", ENGINES).set("seed", 1).set("min-observations", 100_000));
    AtomicLong lastStop = new AtomicLong();
    AtomicLong heap = new AtomicLong();
    CountDownLatch stopped = new CountDownLatch(ENGINES);
    CountDownLatch measured = new CountDownLatch(1);
    Supervisor supervisor = new Supervisor(settings, Watcher.NONE);
    long origin = System.nanoTime();
    try (Server server = new Server(supervisor.site())) {
      IntFunction<Runnable> engines =
          id ->
              () -> {
                Map<String, String> environment = new HashMap<>(server.environment());
                environment.put(Environment.ENGINE, String.valueOf(id));
                Link link = Internals.connect(environment);
                link.onStop(
                    () -> {
                      lastStop.accumulateAndGet(System.nanoTime(), Math::max);
                      stopped.countDown();
                    });
                try (Engine engine = Internals.open(link)) {
                  new Noise(10).run(engine);
                  var unused =
                      Threads.await(
                          measured,
                          60); // On hosts of their own they would not compete as they close.
                }
              };
      Result result =
          supervisor
              .run(
                  new Fleet() {
                    @Override
                    public void launch(int engine) {
                      Threads.start("engine", engines.apply(engine));
                    }

                    @Override
                    public void close() {
                      var unused = Threads.await(stopped, 60);
                      heap.set(heapInUse());
                      measured.countDown();
                    }
                  })
              .result();
      if (result.status() != RunStatus.CONVERGED || stopped.getCount() > 0) {
        throw new IllegalStateException(result.toString());
      }
      return ((double) (lastStop.get() - origin) / 1e6 - 1000 * result.seconds())
          + " "
          + (double) heap.get() / 1e6;
    }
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
    Settings settings =
        Settings.parse(
            new Options()
                .set("engines", engines)
                .set("seed", 1)
                .set("precision", 1e-9)
                .set("max-observations", engines * length));
    var unused =
        SimulatedRun.run(
                Settings.parse(new Options().set("engines", 20).set("min-observations", 1_000_000)),
                new Noise(10),
                Timing.EVEN)
            .result();
    long before = heapInUse();
    long start = System.nanoTime();
    Outcome outcome = SimulatedRun.run(settings, new Noise(measures), Timing.EVEN);
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    return seconds
        + " "
        + (double) (heapInUse() - before) / 1e6
        + " "
        + outcome.result().measures().size();
  }

  private static long heapInUse() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  /** Some measures of independent uniform values. */
  private record Noise(int count) implements ReferenceModel {
    @Override
    public List<Parameter> parameters() {
      return List.of();
    }

    @Override
    public Map<String, Truth> truths(Map<String, String> settings) {
      return Map.of();
    }

    @Override
    public Runnable start(Engine engine) {
      Measure[] measures =
          IntStream.range(0, count).mapToObj(i -> engine.measure("m" + i)).toArray(Measure[]::new);
      RandomGenerator random = engine.random("all");
      return () -> {
        while (engine.running()) {
          for (Measure measure : measures) {
            measure.observe(random.nextDouble());
          }
        }
      };
    }
  }
}
