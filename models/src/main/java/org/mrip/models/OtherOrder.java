package org.mrip.models;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/**
 * The M/M/1 queue in which the latest arrival, or one at random, is served next, without
 * pre-emption. Its mean wait is that of first come first served, and its tail is far longer.
 */
final class OtherOrder implements ReferenceModel {
  private static final Parameter LOAD =
      Parameter.above(0, "load", 0.8, "arrival rate over service rate");

  private final boolean atRandom;

  OtherOrder(boolean atRandom) {
    this.atRandom = atRandom;
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(LOAD);
  }

  @Override
  public Runnable start(Engine engine) {
    Measure waits = engine.measure("wait");
    RandomGenerator arrivals = engine.random("arrivals");
    RandomGenerator services = engine.random("services");
    double meanGap = 1 / LOAD.read(engine);
    RandomGenerator choices = engine.random("choices");
    List<Double> waiting = new ArrayList<>();
    return new Runnable() {
      private double free; // When the server is next free.
      private double nextArrival;

      @Override
      public void run() {
        while (engine.running()) {
          if (waiting.isEmpty() && nextArrival >= free) {
            free = 0;
            nextArrival = 0;
            engine.regenerate();
          }
          for (; nextArrival <= free; nextArrival += meanGap * arrivals.nextExponential()) {
            waiting.add(nextArrival);
          }
          if (atRandom) {
            Collections.swap(waiting, choices.nextInt(waiting.size()), waiting.size() - 1);
          }
          waits.observe(free - waiting.remove(waiting.size() - 1));
          free += services.nextExponential();
        }
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    double rho = LOAD.read(settings);
    return rho >= 1 ? Map.of() : Map.of("wait", Truth.of(rho / (1 - rho)));
  }
}
