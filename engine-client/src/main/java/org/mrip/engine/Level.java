package org.mrip.engine;

/**
 * A quantity that holds its value between changes, such as a queue's length, and whose average over
 * time is wanted. Each change after the first is one observation: the old value, weighted by how
 * long it held.
 */
public final class Level {
  private final Measure measure;
  private double lastTime = Double.NaN;
  private double lastValue;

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
    if (time < lastTime || !Double.isFinite(time) || !Double.isFinite(value)) {
      throw reject(time, value);
    }
    double duration = time - lastTime;
    double old = lastValue;
    lastTime = time;
    lastValue = value;
    if (!Double.isNaN(duration)) {
      measure.observe(old, duration);
    }
  }

  /** Forgets the last change, so that the next replication can start at any time. */
  void reset() {
    lastTime = Double.NaN;
  }

  private EngineException reject(double time, double value) {
    if (time < lastTime) {
      return measure.reject("a time that goes backwards, from " + lastTime + " to " + time + ",");
    }
    return measure.reject(Double.isFinite(time) ? String.valueOf(value) : "the time " + time);
  }
}
