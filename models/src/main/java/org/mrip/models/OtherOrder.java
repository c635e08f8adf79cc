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

/**
 * The M/M/1 queue that does not serve in order of arrival, and never pre-empts. Most waits are
 * short, and a few very long.
 */
final class OtherOrder implements ReferenceModel {
  /** Which waiting job is served next. */
  enum Next {
    LATEST,
    RANDOM,
    SHORTEST,
    /** The earliest urgent one, if there is any. Four jobs in five are urgent. */
    URGENT
  }

  private static final Parameter LOAD =
      Parameter.above(0, "load", 0.8, "arrival rate over service rate");
  private static final double URGENT_SHARE = 0.8;

  /** The integral over job sizes ends where e^(−size) is lost in rounding. */
  private static final int LARGEST_SIZE = 60;

  private static final int STEPS = 60_000;

  private record Job(double arrival, double size, double rank) {}

  private final Next next;

  OtherOrder(Next next) {
    this.next = next;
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
    // An order that does not look at sizes leaves the mean wait as it is.
    return rho >= 1
        ? Map.of()
        : Map.of("wait", Truth.of(next == Next.SHORTEST ? waitBySize(rho) : rho / (1 - rho)));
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

  private final class Replication implements Runnable {
    private final Engine engine;
    private final Measure waits;
    private final RandomGenerator arrivals;
    private final RandomGenerator services;
    private final RandomGenerator choices;
    private final double meanGap;

    // Only one of these is used: the first, of arrival times, if jobs have no rank.
    private final List<Double> pile = new ArrayList<>();
    private final Queue<Job> ranked =
        new PriorityQueue<>(
            Comparator.comparingDouble(Job::rank).thenComparingDouble(Job::arrival));

    private double free; // When the server is next free.
    private double nextArrival;

    Replication(Engine engine) {
      this.engine = engine;
      waits = engine.measure("wait");
      arrivals = engine.random("arrivals");
      services = engine.random("services");
      choices = engine.random(next == Next.URGENT ? "classes" : "choices");
      meanGap = 1 / LOAD.read(engine);
    }

    @Override
    public void run() {
      while (engine.running()) {
        if (pile.isEmpty() && ranked.isEmpty() && nextArrival >= free) {
          free = 0;
          nextArrival = 0;
          engine.regenerate();
        }
        for (; nextArrival <= free; nextArrival += meanGap * arrivals.nextExponential()) {
          join(nextArrival);
        }
        Job job = pile.isEmpty() ? ranked.remove() : takeFromPile();
        waits.observe(free - job.arrival);
        free += job.size;
      }
    }

    private void join(double arrival) {
      if (next == Next.LATEST || next == Next.RANDOM) {
        pile.add(arrival);
      } else {
        double size = services.nextExponential();
        ranked.add(
            new Job(
                arrival,
                size,
                next == Next.SHORTEST ? size : choices.nextDouble() < URGENT_SHARE ? 0 : 1));
      }
    }

    private Job takeFromPile() {
      if (next == Next.RANDOM) {
        Collections.swap(pile, choices.nextInt(pile.size()), pile.size() - 1);
      }
      return new Job(pile.remove(pile.size() - 1), services.nextExponential(), 0);
    }
  }
}
