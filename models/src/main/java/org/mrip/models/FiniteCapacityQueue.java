package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/**
 * The M/M/1/K queue. It reports {@code lost}, which is 1 for an arrival that finds it full and 0
 * for any other. Losses are rare, and come in bursts.
 */
final class FiniteCapacityQueue implements ReferenceModel {
  private static final Parameter LOAD =
      Parameter.above(0, "load", 0.8, "arrival rate over service rate");
  private static final Parameter CAPACITY =
      Parameter.count("room", 10, "the most customers present");

  @Override
  public List<Parameter> parameters() {
    return List.of(LOAD, CAPACITY);
  }

  @Override
  public Runnable start(Engine engine) {
    Measure lost = engine.measure("lost");
    RandomGenerator events = engine.random("events");
    double load = LOAD.read(engine);
    long capacity = (long) CAPACITY.read(engine);
    long[] present = {0};
    return () -> {
      while (engine.running()) {
        if (present[0] == 0) {
          engine.regenerate();
        }
        lost.observe(present[0] == capacity ? 1 : 0);
        present[0] = Math.min(capacity, present[0] + 1);
        // A departure comes before the next arrival with probability 1 / (1 + ρ).
        while (present[0] > 0 && events.nextDouble() * (1 + load) < 1) {
          present[0]--;
        }
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    double rho = LOAD.read(settings);
    double capacity = CAPACITY.read(settings);
    // The probability of n present is in proportion to ρⁿ.
    return Map.of(
        "lost",
        Truth.of(rho == 1 ? 1 / (capacity + 1) : (1 - rho) / (Math.pow(rho, -capacity) - rho)));
  }
}
