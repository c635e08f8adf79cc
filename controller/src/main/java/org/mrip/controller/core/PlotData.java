package org.mrip.controller.core;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.Diagnostics;

/**
 * How one row of the result has come about, for plots.
 *
 * @param cut the warm-up of each engine
 * @param engines the engines that the diagnostics' means belong to
 * @param diagnostics of the series that the rule judged; null if there is no data
 */
public record PlotData(
    List<Check> checks, long cut, List<Integer> engines, @Nullable Diagnostics diagnostics) {
  static final PlotData NONE = new PlotData(List.of(), 0, List.of(), null);

  /**
   * One look. Its ends are NaN if there was no interval to believe; {@code wanted} is the target
   * half-width.
   */
  public record Check(
      long observations, double estimate, double lower, double upper, double wanted) {}
}
