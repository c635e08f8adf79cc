package org.mrip.engine;

/**
 * A quantity that holds its value between changes, such as a queue's length, and whose average over
 * time is wanted. Each change after the first is one observation: the old value, weighted by how
 * long it held.
 */
public final class Level {
  private final Measure measure;
  private double since = Double.NaN;
  private double held;

  Level(Measure measure) {
    this.measure = measure;
  }

  /**
   * Records that the level has this value from this time on.
   *
   * @param time simulated time, no earlier than in the call before
   * @param value a finite number
   * @throws EngineException if time goes backwards or a number is not finite; the run fails too
   */
  public void set(double time, double value) {
    if (time < since || !Double.isFinite(time) || !Double.isFinite(value)) {
      throw refuse(time, value);
    }
    double duration = time - since;
    double old = held;
    since = time;
    held = value;
    if (!Double.isNaN(duration)) {
      measure.observe(old, duration);
    }
  }

  /** Lets time start again, for the next replication. */
  void reset() {
    since = Double.NaN;
  }

  private EngineException refuse(double time, double value) {
    if (time < since) {
      return measure.reject("a time that goes backwards, from " + since + " to " + time + ",");
    }
    return measure.reject(Double.isFinite(time) ? String.valueOf(value) : "the time " + time);
  }
}
