package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.mrip.engine.Engine;
import org.mrip.engine.Model;

/** A model whose answers are known. It holds no state, so that engines can share one instance. */
public interface ReferenceModel extends Model {
  List<Parameter> parameters();

  /** Returns the exact answers by measure; none if these settings have no steady state. */
  Map<String, Truth> truths(Map<String, String> settings);

  /** Returns a measure's exact quantile, or NaN if it is not known. */
  default double quantile(String measure, double p, Map<String, String> settings) {
    return Double.NaN;
  }

  /** Returns the relative precision for a run that asks for none, if the model has its own. */
  default OptionalDouble defaultPrecision(Map<String, String> settings) {
    return OptionalDouble.empty();
  }

  /** Whether each iteration of its loop is an independent replication. */
  default boolean canTerminate() {
    return mustTerminate();
  }

  /** Whether it makes sense only as a terminating simulation. */
  default boolean mustTerminate() {
    return false;
  }

  /**
   * Sets up one replication. The result simulates while {@link Engine#running} is true, and resumes
   * if it is run again, so that one thread can interleave many engines.
   */
  Runnable start(Engine engine);

  @Override
  default void run(Engine engine) {
    start(engine).run();
  }

  /** Throws IllegalArgumentException for a setting that is unknown or out of range. */
  default void check(Map<String, String> settings) {
    List<String> known = parameters().stream().map(Parameter::name).toList();
    for (String name : settings.keySet()) {
      if (!known.contains(name)) {
        throw new IllegalArgumentException(
            "the model has no parameter \""
                + name
                + "\"; it has: "
                + (known.isEmpty() ? "none" : String.join(", ", known)));
      }
    }
    parameters().forEach(parameter -> parameter.read(settings));
  }
}
