package org.mrip.controller.stats.stopping;

/** Decides how much the data must grow before the stopping rule is applied again. */
public final class CheckSchedule {
  private static final double MAX_STEP = 0.15;

  /** With this least step, more engines do not mean more checks. */
  private static final double MIN_STEP = 0.005;

  /** The least step after a guard failure: frequent checks would let the guard pass by chance. */
  private static final double MIN_STEP_AFTER_FAILURE = 0.07;

  /** The next check is this fraction of the way to the forecast end, which is uncertain. */
  private static final double FORECAST_FRACTION = 0.3;

  private CheckSchedule() {}

  /**
   * Returns the count at which the next check is due.
   *
   * @param remaining the forecast of the observations still needed, or NaN
   */
  public static double next(long count, Assessment assessment, double remaining) {
    double step = MAX_STEP;
    if (assessment instanceof Assessment.Rejected rejected) {
      step =
          Math.max(
              MIN_STEP_AFTER_FAILURE, FORECAST_FRACTION * (1 / rejected.failure().progress() - 1));
    } else if (remaining > 0) {
      step = FORECAST_FRACTION * remaining / (double) count;
    }
    return (double) count * (1 + Math.max(MIN_STEP, Math.min(MAX_STEP, step)));
  }
}
