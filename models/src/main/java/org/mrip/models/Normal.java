package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/** Independent normal values. Each is a regeneration cycle. */
final class Normal implements ReferenceModel {
  private static final Parameter MEAN = Parameter.any("mean", 10, "the mean of the values");
  private static final Parameter DEVIATION =
      Parameter.above(0, "deviation", 1, "the standard deviation of the values");

  @Override
  public List<Parameter> parameters() {
    return List.of(MEAN, DEVIATION);
  }

  @Override
  public boolean canTerminate() {
    return true;
  }

  @Override
  public Runnable start(Engine engine) {
    Measure value = engine.measure("value");
    RandomGenerator random = engine.random("values");
    double mean = MEAN.read(engine);
    double deviation = DEVIATION.read(engine);
    return () -> {
      while (engine.running()) {
        engine.regenerate();
        value.observe(mean + deviation * random.nextGaussian());
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    double deviation = DEVIATION.read(settings);
    return Map.of("value", new Truth(MEAN.read(settings), deviation * deviation));
  }
}
