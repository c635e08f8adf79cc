package org.mrip.controller.bench;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;
import org.mrip.models.Parameter;
import org.mrip.models.ReferenceModel;
import org.mrip.models.Truth;

/** Some measures of independent uniform values. */
record Noise(int count) implements ReferenceModel {
  @Override
  public List<Parameter> parameters() {
    return List.of();
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> spec) {
    return Map.of();
  }

  @Override
  public Runnable start(Engine engine) {
    Measure[] measures =
        IntStream.range(0, count).mapToObj(i -> engine.measure("m" + i)).toArray(Measure[]::new);
    RandomGenerator random = engine.random("all");
    return () -> {
      while (engine.running()) {
        for (Measure measure : measures) {
          measure.observe(random.nextDouble());
        }
      }
    };
  }
}
