package org.mrip.controller.core;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.Diagnostics;

/**
 * The data for plotting one row of the result.
 *
 * @param cut the warm-up length of each engine
 * @param engines the engines that the diagnostics' means belong to
 * @param diagnostics of the series that the stopping rule assessed; null if there is no data
 */
public record PlotData(
    List<Check> checks, long cut, List<Integer> engines, @Nullable Diagnostics diagnostics) {
  static final PlotData NONE = new PlotData(List.of(), 0, List.of(), null);

  /** One check. The limits are NaN without a valid interval; wanted is the target half-width. */
  public record Check(
      long observations, double estimate, double lower, double upper, double wanted) {}
}
