package org.mrip.controller.run;

import java.util.ArrayList;
import java.util.List;
import org.mrip.controller.analysis.Assessment;

/** The looks at one row of the result, thinned for plots. */
final class History {
  /** Looks that are kept are at least this share of the run apart, but for the latest. */
  private static final double STEP = 0.03;

  private final List<Picture.Look> looks = new ArrayList<>();

  void add(long observations, double estimate, Assessment assessment, double wanted) {
    int size = looks.size();
    if (size > 1
        && (double) looks.get(size - 1).observations()
            < (1 + STEP) * (double) looks.get(size - 2).observations()) {
      looks.remove(size - 1);
    }
    looks.add(
        assessment instanceof Assessment.Believable believable
            ? new Picture.Look(
                observations,
                estimate,
                believable.interval().lower(),
                believable.interval().upper(),
                wanted)
            : new Picture.Look(observations, estimate, Double.NaN, Double.NaN, wanted));
  }

  List<Picture.Look> looks() {
    return List.copyOf(looks);
  }
}
