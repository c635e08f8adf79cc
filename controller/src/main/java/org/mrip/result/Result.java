package org.mrip.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.text.Version;

/**
 * What a run found.
 *
 * @param status how it ended
 * @param seed the seed that repeats it
 * @param seconds how long it took
 * @param measures the answers
 * @param engines the engines, by number
 * @param warnings what the user should know, each with what to do
 * @param error why the run failed, or null if it did not
 * @param version the version of mrip that computed this result
 */
public record Result(
    RunStatus status,
    long seed,
    double seconds,
    List<MeasureResult> measures,
    List<EngineResult> engines,
    List<String> warnings,
    @Nullable String error,
    String version) {
  /** Makes a result of this version of mrip. */
  public Result(
      RunStatus status,
      long seed,
      double seconds,
      List<MeasureResult> measures,
      List<EngineResult> engines,
      List<String> warnings,
      @Nullable String error) {
    this(status, seed, seconds, measures, engines, warnings, error, Version.CURRENT);
  }

  /**
   * {@return the answer for one measure}
   *
   * @param name the measure's name
   * @throws IllegalArgumentException if the run had no such measure
   */
  public MeasureResult measure(String name) {
    return measures.stream()
        .filter(m -> m.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "no measure \""
                        + name
                        + "\"; there are "
                        + measures.stream().map(MeasureResult::name).toList()));
  }
}
