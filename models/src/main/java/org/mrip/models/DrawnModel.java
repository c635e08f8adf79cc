package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/** The reference model whose parameter is the number of a {@link DrawnProcess}. */
final class DrawnModel implements ReferenceModel {
  private static final Parameter NUMBER =
      Parameter.count("number", 1, "which process; each has its own default --precision");

  /** Computing the exact answers can take longer than a run, so the latest process is kept. */
  private final AtomicReference<Map.@Nullable Entry<Long, DrawnProcess>> latest =
      new AtomicReference<>();

  @Override
  public List<Parameter> parameters() {
    return List.of(NUMBER);
  }

  @Override
  public Runnable start(Engine engine) {
    Measure value = engine.measure("value");
    DoubleSupplier values = draw(NUMBER.read(engine)).process().start(engine.random("process"));
    return () -> {
      while (engine.running()) {
        value.observe(values.getAsDouble());
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    TestProcess process = draw(NUMBER.read(settings)).process();
    return Map.of("value", new Truth(process.mean(), process.varianceConstant()));
  }

  @Override
  public OptionalDouble defaultPrecision(Map<String, String> settings) {
    return OptionalDouble.of(draw(NUMBER.read(settings)).precision());
  }

  private DrawnProcess draw(double number) {
    Map.Entry<Long, DrawnProcess> entry = latest.get();
    if (entry == null || entry.getKey() != (long) number) {
      entry = Map.entry((long) number, DrawnProcess.of((long) number));
      latest.set(entry);
    }
    return entry.getValue();
  }
}
