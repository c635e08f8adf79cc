package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/** The M/M/2 queue with mean service time 1, by Kiefer and Wolfowitz's recursion on workloads. */
final class TwoServers implements ReferenceModel {
  private static final Parameter LOAD =
      Parameter.above(0, "load", 0.8, "each server's utilisation");

  @Override
  public List<Parameter> parameters() {
    return List.of(LOAD);
  }

  @Override
  public Runnable start(Engine engine) {
    Measure waits = engine.measure("wait");
    Measure responses = engine.measure("response");
    RandomGenerator arrivals = engine.random("arrivals");
    RandomGenerator services = engine.random("services");
    double meanInterarrival = 0.5 / LOAD.read(engine);
    double[] work = new double[2]; // The two servers' workloads, the smaller first.
    return () -> {
      while (engine.running()) {
        if (work[1] == 0) {
          engine.regenerate();
        }
        double response = work[0] + services.nextExponential();
        waits.observe(work[0]);
        responses.observe(response);
        double interarrival = meanInterarrival * arrivals.nextExponential();
        work[0] = Math.max(0, Math.min(response, work[1]) - interarrival);
        work[1] = Math.max(0, Math.max(response, work[1]) - interarrival);
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    double rho = LOAD.read(settings);
    double wait = rho * rho / (1 - rho * rho); // Erlang's delay formula for two servers.
    return rho >= 1 ? Map.of() : Map.of("wait", Truth.of(wait), "response", Truth.of(wait + 1));
  }
}
