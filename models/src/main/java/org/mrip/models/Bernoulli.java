package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/**
 * Independent values that are 1 with probability p, and otherwise 0. Each is a regeneration cycle.
 */
final class Bernoulli implements ReferenceModel {
  private static final Parameter P = Parameter.probability("p", 0.001, "the probability of a 1");

  @Override
  public List<Parameter> parameters() {
    return List.of(P);
  }

  @Override
  public boolean canTerminate() {
    return true;
  }

  @Override
  public Runnable start(Engine engine) {
    Measure value = engine.measure("value");
    RandomGenerator trials = engine.random("trials");
    double p = P.read(engine);
    return () -> {
      while (engine.running()) {
        engine.regenerate();
        value.observe(trials.nextDouble() < p ? 1 : 0);
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    double p = P.read(settings);
    return Map.of("value", new Truth(p, p * (1 - p)));
  }
}
