package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Level;
import org.mrip.engine.Measure;

/**
 * An open Jackson network. Jobs arrive at a processor of rate 1. After each visit half of them
 * leave, and half go to a disk of rate 2/3 and then back. It reports the time average of the jobs
 * at the processor as {@code queue}, and departures per unit of time as {@code throughput}.
 */
final class Network implements ReferenceModel {
  private static final Parameter LOAD =
      Parameter.above(0, "load", 0.8, "the processor's utilisation");
  private static final double EXIT_PROBABILITY = 0.5;
  private static final double DISK_TIME = 1.5;

  @Override
  public List<Parameter> parameters() {
    return List.of(LOAD);
  }

  @Override
  public Runnable start(Engine engine) {
    return new Replication(engine);
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    double rho = LOAD.read(settings);
    double rate = rho * EXIT_PROBABILITY;
    // Each station is distributed as an M/M/1 queue, and departures are a Poisson process.
    return rho >= 1
        ? Map.of()
        : Map.of("queue", Truth.of(rho / (1 - rho)), "throughput", new Truth(rate, rate * rate));
  }

  private static final class Replication implements Runnable {
    private static final double NEVER = Double.POSITIVE_INFINITY;

    private final Engine engine;
    private final Level queue;
    private final Measure throughput;
    private final RandomGenerator arrivals;
    private final RandomGenerator services;
    private final RandomGenerator routes;
    private final double meanInterarrival;

    private double now;
    private double nextArrival;
    private double processorDone = NEVER;
    private double diskDone = NEVER;
    private double lastDeparture;
    private long atProcessor;
    private long atDisk;

    Replication(Engine engine) {
      this.engine = engine;
      queue = engine.level("queue");
      throughput = engine.measure("throughput");
      arrivals = engine.random("arrivals");
      services = engine.random("services");
      routes = engine.random("routes");
      meanInterarrival = 1 / (LOAD.read(engine) * EXIT_PROBABILITY);
      nextArrival = meanInterarrival * arrivals.nextExponential();
      queue.set(0, 0);
      engine.regenerate();
    }

    @Override
    public void run() {
      while (engine.running()) {
        now = Math.min(nextArrival, Math.min(processorDone, diskDone));
        if (now == nextArrival) {
          nextArrival = now + meanInterarrival * arrivals.nextExponential();
          enterProcessor();
        } else if (now == processorDone) {
          leaveProcessor();
        } else {
          diskDone = --atDisk > 0 ? now + DISK_TIME * services.nextExponential() : NEVER;
          enterProcessor();
        }
      }
    }

    private void enterProcessor() {
      if (atProcessor++ == 0) {
        processorDone = now + services.nextExponential();
      }
      queue.set(now, (double) atProcessor);
    }

    private void leaveProcessor() {
      processorDone = --atProcessor > 0 ? now + services.nextExponential() : NEVER;
      queue.set(now, (double) atProcessor);
      if (routes.nextDouble() < EXIT_PROBABILITY) {
        depart();
      } else if (atDisk++ == 0) {
        diskDone = now + DISK_TIME * services.nextExponential();
      }
    }

    private void depart() {
      // Late in a long run, two departures can round to the same instant.
      double gap = Math.max(now - lastDeparture, Math.ulp(now));
      lastDeparture = now;
      throughput.observe(1 / gap, gap);
      if (atProcessor + atDisk == 0) {
        engine.regenerate();
      }
    }
  }
}
