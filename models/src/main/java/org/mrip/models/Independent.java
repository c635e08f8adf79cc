package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/** Independent values from a one-parameter distribution. Each is a regeneration cycle. */
abstract class Independent implements ReferenceModel {
  private final Parameter parameter;
  private final String stream;

  Independent(Parameter parameter, String stream) {
    this.parameter = parameter;
    this.stream = stream;
  }

  abstract double draw(RandomGenerator random, double setting);

  abstract Truth truth(double setting);

  @Override
  public final List<Parameter> parameters() {
    return List.of(parameter);
  }

  @Override
  public final boolean canTerminate() {
    return true;
  }

  @Override
  public final Runnable start(Engine engine) {
    Measure value = engine.measure("value");
    RandomGenerator random = engine.random(stream);
    double setting = parameter.read(engine);
    return () -> {
      while (engine.running()) {
        engine.regenerate();
        value.observe(draw(random, setting));
      }
    };
  }

  @Override
  public final Map<String, Truth> truths(Map<String, String> settings) {
    return Map.of("value", truth(parameter.read(settings)));
  }
}
