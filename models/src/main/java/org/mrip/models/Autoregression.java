package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/** X′ = mean + φ (X − mean) + Z, with Z standard normal. */
final class Autoregression implements ReferenceModel {
  private static final Parameter PHI =
      new Parameter(
          "phi",
          0.995,
          "the lag-1 correlation; 1 gives a random walk",
          "a number from -1 to 1",
          x -> Math.abs(x) <= 1);
  private static final Parameter MEAN = Parameter.any("mean", 100, "the steady-state mean");
  private static final Parameter INITIAL = Parameter.any("initial", 0, "the starting value");

  @Override
  public List<Parameter> parameters() {
    return List.of(PHI, MEAN, INITIAL);
  }

  @Override
  public Runnable start(Engine engine) {
    Measure value = engine.measure("value");
    RandomGenerator noise = engine.random("noise");
    double phi = PHI.read(engine);
    double mean = MEAN.read(engine);
    double[] offset = {INITIAL.read(engine) - mean};
    return () -> {
      while (engine.running()) {
        offset[0] = phi * offset[0] + noise.nextGaussian();
        value.observe(mean + offset[0]);
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    double phi = PHI.read(settings);
    return Math.abs(phi) == 1
        ? Map.of()
        : Map.of("value", new Truth(MEAN.read(settings), 1 / ((1 - phi) * (1 - phi))));
  }
}
