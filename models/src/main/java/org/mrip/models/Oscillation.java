package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/** A damped AR(2) oscillation: 10 + Yₙ, where Yₙ = 2r cos(2π/period) Yₙ₋₁ − r² Yₙ₋₂ + Z. */
final class Oscillation implements ReferenceModel {
  private static final Parameter PERIOD =
      Parameter.above(2, "period", 50, "observations in one oscillation");
  private static final Parameter DAMPING =
      new Parameter(
          "damping",
          0.99,
          "the factor by which the amplitude shrinks at each step",
          "a number between 0 and 1",
          x -> x > 0 && x < 1);
  private static final double MEAN = 10;

  @Override
  public List<Parameter> parameters() {
    return List.of(PERIOD, DAMPING);
  }

  @Override
  public Runnable start(Engine engine) {
    Measure value = engine.measure("value");
    RandomGenerator noise = engine.random("noise");
    double r = DAMPING.read(engine);
    double phi1 = firstCoefficient(r, PERIOD.read(engine));
    double[] past = new double[2];
    return () -> {
      while (engine.running()) {
        double y = phi1 * past[0] - r * r * past[1] + noise.nextGaussian();
        past[1] = past[0];
        past[0] = y;
        value.observe(MEAN + y);
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    double r = DAMPING.read(settings);
    return Map.of(
        "value",
        new Truth(MEAN, Math.pow(1 - firstCoefficient(r, PERIOD.read(settings)) + r * r, -2)));
  }

  private static double firstCoefficient(double damping, double period) {
    return 2 * damping * StrictMath.cos(2 * Math.PI / period);
  }
}
