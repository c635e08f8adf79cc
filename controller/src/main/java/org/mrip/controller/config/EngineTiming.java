package org.mrip.controller.config;

import java.util.List;

/**
 * How engines keep time on a simulated clock. Engine i takes entry i of each list, which repeats as
 * needed.
 *
 * @param speeds observations per unit of time
 * @param joins when the engine starts
 */
public record EngineTiming(List<Double> speeds, List<Double> joins) {
  public static final EngineTiming EVEN = new EngineTiming(List.of(1.0), List.of(0.0));

  /** Returns when an engine has made this many observations. */
  public double at(int engine, long observations) {
    return joins.get(engine % joins.size())
        + (double) observations / speeds.get(engine % speeds.size());
  }
}
