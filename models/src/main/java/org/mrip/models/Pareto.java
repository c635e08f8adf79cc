package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/** Independent values with P(X > x) = x^(−index) from 1 on. Each is a regeneration cycle. */
final class Pareto implements ReferenceModel {
  private static final Parameter INDEX =
      Parameter.above(1, "index", 3, "moments of this order and above are infinite");

  static double draw(RandomGenerator random, double index) {
    return StrictMath.exp(random.nextExponential() / index);
  }

  static double mean(double index) {
    return index / (index - 1);
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(INDEX);
  }

  @Override
  public boolean canTerminate() {
    return true;
  }

  @Override
  public Runnable start(Engine engine) {
    Measure value = engine.measure("value");
    RandomGenerator random = engine.random("values");
    double index = INDEX.read(engine);
    return () -> {
      while (engine.running()) {
        engine.regenerate();
        value.observe(draw(random, index));
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    double index = INDEX.read(settings);
    return Map.of(
        "value",
        new Truth(mean(index), index > 2 ? mean(index) / ((index - 1) * (index - 2)) : Double.NaN));
  }
}
