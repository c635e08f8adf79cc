package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/** Independent values exp(σZ). Each is a regeneration cycle. */
final class Lognormal implements ReferenceModel {
  private static final Parameter SIGMA =
      Parameter.above(0, "sigma", 1, "the standard deviation of the logarithm");

  @Override
  public List<Parameter> parameters() {
    return List.of(SIGMA);
  }

  @Override
  public boolean canTerminate() {
    return true;
  }

  @Override
  public Runnable start(Engine engine) {
    Measure value = engine.measure("value");
    RandomGenerator noise = engine.random("noise");
    double sigma = SIGMA.read(engine);
    return () -> {
      while (engine.running()) {
        engine.regenerate();
        // Math.exp may differ in its last bit between compiled and interpreted code.
        value.observe(StrictMath.exp(sigma * noise.nextGaussian()));
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    double square = Math.exp(Math.pow(SIGMA.read(settings), 2));
    return Map.of("value", new Truth(Math.sqrt(square), square * (square - 1)));
  }
}
