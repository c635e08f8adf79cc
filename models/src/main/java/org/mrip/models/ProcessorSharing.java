package org.mrip.models;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/** The M/H2/1 processor-sharing queue. Its mean response is 1/(1 − ρ), as for any M/G/1-PS. */
final class ProcessorSharing implements ReferenceModel {
  private static final Parameter LOAD =
      Parameter.above(0, "load", 0.7, "arrival rate over service rate");

  /** Virtual time advances at the rate at which each job present is served. */
  private record Job(double arrival, double virtualFinish) {}

  @Override
  public List<Parameter> parameters() {
    return List.of(LOAD);
  }

  @Override
  public Runnable start(Engine engine) {
    Measure responses = engine.measure("response");
    RandomGenerator arrivals = engine.random("arrivals");
    RandomGenerator services = engine.random("services");
    double meanInterarrival = 1 / LOAD.read(engine);
    Queue<Job> jobs = new PriorityQueue<>(Comparator.comparingDouble(Job::virtualFinish));
    return new Runnable() {
      private double now;
      private double virtualTime;
      private double nextArrival;

      @Override
      public void run() {
        while (engine.running()) {
          double departure =
              jobs.isEmpty()
                  ? Double.POSITIVE_INFINITY
                  : now + (jobs.element().virtualFinish - virtualTime) * jobs.size();
          if (departure <= nextArrival) {
            Job job = jobs.remove();
            now = departure;
            virtualTime = job.virtualFinish;
            responses.observe(now - job.arrival);
          } else {
            if (jobs.isEmpty()) {
              engine.regenerate();
            } else {
              virtualTime += (nextArrival - now) / jobs.size();
            }
            now = nextArrival;
            jobs.add(new Job(now, virtualTime + TimeDistribution.HYPEREXPONENTIAL.draw(services)));
            nextArrival += meanInterarrival * arrivals.nextExponential();
          }
        }
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    double rho = LOAD.read(settings);
    return rho >= 1 ? Map.of() : Map.of("response", Truth.of(1 / (1 - rho)));
  }
}
