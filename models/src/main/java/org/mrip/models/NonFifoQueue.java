package org.mrip.models;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/** The M/M/1 queue with a non-preemptive discipline other than first come, first served. */
final class NonFifoQueue implements ReferenceModel {
  enum Discipline {
    LIFO,
    RANDOM,
    SHORTEST_FIRST,
    /** Two classes, each served in order of arrival. Four jobs in five have high priority. */
    PRIORITY
  }

  private static final Parameter LOAD =
      Parameter.above(0, "load", 0.8, "arrival rate over service rate");
  private static final double HIGH_PRIORITY_SHARE = 0.8;

  /** The integral over job sizes ends where e^(−size) is lost in rounding. */
  private static final int LARGEST_SIZE = 60;

  private static final int STEPS = 60_000;

  private record Job(double arrival, double size, double rank) {}

  private final Discipline discipline;

  NonFifoQueue(Discipline discipline) {
    this.discipline = discipline;
  }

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
    // A discipline that ignores job sizes has the same mean wait as first come, first served.
    return rho >= 1
        ? Map.of()
        : Map.of(
            "wait",
            Truth.of(
                discipline == Discipline.SHORTEST_FIRST
                    ? shortestFirstWait(rho)
                    : rho / (1 - rho)));
  }

  /** Phipps (1956): a job of size x waits ρ / (1 − ρ(x))²; ρ(x) is the load of smaller jobs. */
  private static double shortestFirstWait(double rho) {
    double step = (double) LARGEST_SIZE / STEPS;
    double wait = 0;
    for (int i = 0; i < STEPS; i++) {
      double x = (i + 0.5) * step;
      double idle = 1 - rho * (1 - Math.exp(-x) * (1 + x));
      wait += step * Math.exp(-x) * rho / (idle * idle);
    }
    return wait;
  }

  private final class Replication implements Runnable {
    private final Engine engine;
    private final Measure waits;
    private final RandomGenerator arrivals;
    private final RandomGenerator services;
    private final RandomGenerator choices;
    private final double meanInterarrival;

    // LIFO and RANDOM keep arrival times in the list; the other disciplines use the queue.
    private final List<Double> unranked = new ArrayList<>();
    private final Queue<Job> ranked =
        new PriorityQueue<>(
            Comparator.comparingDouble(Job::rank).thenComparingDouble(Job::arrival));

    private double serverFreeAt;
    private double nextArrival;

    Replication(Engine engine) {
      this.engine = engine;
      waits = engine.measure("wait");
      arrivals = engine.random("arrivals");
      services = engine.random("services");
      choices = engine.random(discipline == Discipline.PRIORITY ? "classes" : "choices");
      meanInterarrival = 1 / LOAD.read(engine);
    }

    @Override
    public void run() {
      while (engine.running()) {
        if (unranked.isEmpty() && ranked.isEmpty() && nextArrival >= serverFreeAt) {
          serverFreeAt = 0;
          nextArrival = 0;
          engine.regenerate();
        }
        for (;
            nextArrival <= serverFreeAt;
            nextArrival += meanInterarrival * arrivals.nextExponential()) {
          enqueue(nextArrival);
        }
        Job job = unranked.isEmpty() ? ranked.remove() : takeUnranked();
        waits.observe(serverFreeAt - job.arrival);
        serverFreeAt += job.size;
      }
    }

    private void enqueue(double arrival) {
      if (discipline == Discipline.LIFO || discipline == Discipline.RANDOM) {
        unranked.add(arrival);
      } else {
        double size = services.nextExponential();
        ranked.add(
            new Job(
                arrival,
                size,
                discipline == Discipline.SHORTEST_FIRST
                    ? size
                    : choices.nextDouble() < HIGH_PRIORITY_SHARE ? 0 : 1));
      }
    }

    private Job takeUnranked() {
      if (discipline == Discipline.RANDOM) {
        Collections.swap(unranked, choices.nextInt(unranked.size()), unranked.size() - 1);
      }
      return new Job(unranked.remove(unranked.size() - 1), services.nextExponential(), 0);
    }
  }
}
