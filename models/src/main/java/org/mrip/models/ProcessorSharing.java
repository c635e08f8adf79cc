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
 * The M/H2/1 queue with processor sharing. Its mean response, 1/(1 − ρ), is that of any service
 * time.
 */
final class ProcessorSharing implements ReferenceModel {
  private static final Parameter LOAD =
      Parameter.above(0, "load", 0.7, "arrival rate over service rate");

  /** A job leaves when the service given to each job present reaches its {@code done}. */
  private record Job(double arrival, double done) {}

  @Override
  public List<Parameter> parameters() {
    return List.of(LOAD);
  }

  @Override
  public Runnable start(Engine engine) {
    Measure responses = engine.measure("response");
    RandomGenerator arrivals = engine.random("arrivals");
    RandomGenerator services = engine.random("services");
    double meanGap = 1 / LOAD.read(engine);
    Queue<Job> jobs = new PriorityQueue<>(Comparator.comparingDouble(Job::done));
    return new Runnable() {
      private double now;
      private double given;
      private double nextArrival;

      @Override
      public void run() {
        while (engine.running()) {
          double departure =
              jobs.isEmpty()
                  ? Double.POSITIVE_INFINITY
                  : now + (jobs.element().done - given) * jobs.size();
          if (departure <= nextArrival) {
            Job job = jobs.remove();
            now = departure;
            given = job.done;
            responses.observe(now - job.arrival);
          } else {
            if (jobs.isEmpty()) {
              engine.regenerate();
            } else {
              given += (nextArrival - now) / jobs.size();
            }
            now = nextArrival;
            jobs.add(new Job(now, given + UnitTime.HYPEREXPONENTIAL.draw(services)));
            nextArrival += meanGap * arrivals.nextExponential();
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
