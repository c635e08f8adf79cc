package org.mrip.controller.core;

import java.util.ArrayList;
import java.util.List;
import org.mrip.controller.stats.stopping.Assessment;

/** The checks of one estimand, thinned out for plotting. */
final class CheckHistory {
  /** Stored checks, except the latest, differ in run length by at least this fraction. */
  private static final double MIN_SPACING = 0.03;

  private final List<PlotData.Check> checks = new ArrayList<>();

  void add(long observations, double estimate, Assessment assessment, double targetHalfWidth) {
    int size = checks.size();
    if (size > 1
        && (double) checks.get(size - 1).observations()
            < (1 + MIN_SPACING) * (double) checks.get(size - 2).observations()) {
      checks.remove(size - 1);
    }
    checks.add(
        assessment instanceof Assessment.Valid valid
            ? new PlotData.Check(
                observations,
                estimate,
                valid.interval().lower(),
                valid.interval().upper(),
                targetHalfWidth)
            : new PlotData.Check(observations, estimate, Double.NaN, Double.NaN, targetHalfWidth));
  }

  List<PlotData.Check> checks() {
    return List.copyOf(checks);
  }
}
