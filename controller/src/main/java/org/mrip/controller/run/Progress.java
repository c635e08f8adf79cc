package org.mrip.controller.run;

import java.util.List;
import org.mrip.result.MeasureResult;

/**
 * A run as it stands.
 *
 * @param engines how many are at work
 */
public record Progress(double seconds, int engines, List<Row> rows) {
  /**
   * One measure as of its last look.
   *
   * @param observations its count now
   * @param holdsRun whether the run is waiting for it
   * @param secondsLeft the forecast, or NaN if there is none
   */
  public record Row(
      MeasureResult result,
      long observations,
      String phase,
      boolean holdsRun,
      double secondsLeft) {}
}
