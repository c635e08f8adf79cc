package org.mrip.models;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/**
 * The M/M/1 queue that serves the waiting job of best rank next, without pre-emption. Most waits
 * are short, and those of the worst ranks very long.
 */
final class Ranked implements ReferenceModel {
  enum Rank {
    SIZE,
    /** Four jobs in five are urgent, whatever their size. */
    URGENCY
  }

  private static final double URGENT = 0.8;
  private static final Parameter LOAD =
      Parameter.above(0, "load", 0.8, "arrival rate over service rate");

  /** The integral over job sizes ends where e^(−size) is lost in rounding. */
  private static final int LARGEST_SIZE = 60;

  private static final int STEPS = 60_000;

  private record Job(double arrival, double size, double rank) {}

  private final Rank rank;

  Ranked(Rank rank) {
    this.rank = rank;
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(LOAD);
  }

  @Override
  public Runnable start(Engine engine) {
    Measure waits = engine.measure("wait");
    RandomGenerator arrivals = engine.random("arrivals");
    RandomGenerator services = engine.random("services");
    RandomGenerator classes = engine.random("classes");
    double meanGap = 1 / LOAD.read(engine);
    Queue<Job> waiting =
        new PriorityQueue<>(
            Comparator.comparingDouble(Job::rank).thenComparingDouble(Job::arrival));
    return new Runnable() {
      private double free; // When the server is next free.
      private double nextArrival;

      @Override
      public void run() {
        while (engine.running()) {
          if (waiting.isEmpty() && nextArrival >= free) {
            free = 0;
            nextArrival = 0;
            engine.regenerate();
          }
          for (; nextArrival <= free; nextArrival += meanGap * arrivals.nextExponential()) {
            double size = services.nextExponential();
            waiting.add(
                new Job(
                    nextArrival,
                    size,
                    rank == Rank.SIZE ? size : classes.nextDouble() < URGENT ? 0 : 1));
          }
          Job job = waiting.remove();
          waits.observe(free - job.arrival);
          free += job.size;
        }
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    double rho = LOAD.read(settings);
    // An order that does not look at sizes leaves the mean wait as it is.
    return rho >= 1
        ? Map.of()
        : Map.of("wait", Truth.of(rank == Rank.SIZE ? waitBySize(rho) : rho / (1 - rho)));
  }

  /**
   * Phipps (1956): a job of size x waits ρ / (1 − ρ(x))², where ρ(x) is the load of smaller jobs.
   */
  private static double waitBySize(double rho) {
    double step = (double) LARGEST_SIZE / STEPS;
    double wait = 0;
    for (int i = 0; i < STEPS; i++) {
      double x = (i + 0.5) * step;
      double idle = 1 - rho * (1 - Math.exp(-x) * (1 + x));
      wait += step * Math.exp(-x) * rho / (idle * idle);
    }
    return wait;
  }
}
