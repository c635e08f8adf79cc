package org.mrip.controller.core;

import java.util.ArrayList;
import java.util.List;
import org.mrip.controller.stats.stopping.Assessment;

/** The looks at one row of the result, thinned for plots. */
final class CheckHistory {
  /** Looks that are kept are at least this share of the run apart, but for the latest. */
  private static final double STEP = 0.03;

  private final List<PlotData.Check> checks = new ArrayList<>();

  void add(long observations, double estimate, Assessment assessment, double wanted) {
    int size = checks.size();
    if (size > 1
        && (double) checks.get(size - 1).observations()
            < (1 + STEP) * (double) checks.get(size - 2).observations()) {
      checks.remove(size - 1);
    }
    checks.add(
        assessment instanceof Assessment.Valid believable
            ? new PlotData.Check(
                observations,
                estimate,
                believable.interval().lower(),
                believable.interval().upper(),
                wanted)
            : new PlotData.Check(observations, estimate, Double.NaN, Double.NaN, wanted));
  }

  List<PlotData.Check> checks() {
    return List.copyOf(checks);
  }
}
