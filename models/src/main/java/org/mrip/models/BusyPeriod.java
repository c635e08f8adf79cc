package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/**
 * A terminating model: an M/M/1 queue starts with some customers and runs until it is empty. It
 * reports that time as {@code length}. Longer busy periods also take longer to simulate.
 */
final class BusyPeriod implements ReferenceModel {
  private static final Parameter LOAD =
      new Parameter(
          "load",
          0.5,
          "arrival rate over service rate",
          "a number from 0 to 0.99",
          x -> x >= 0 && x <= 0.99);
  private static final Parameter INITIAL =
      Parameter.count("initial", 5, "customers present at the start");

  @Override
  public List<Parameter> parameters() {
    return List.of(LOAD, INITIAL);
  }

  @Override
  public boolean mustTerminate() {
    return true;
  }

  @Override
  public Runnable start(Engine engine) {
    Measure lengths = engine.measure("length");
    RandomGenerator events = engine.random("events");
    double load = LOAD.read(engine);
    long initial = (long) INITIAL.read(engine);
    return () -> {
      while (engine.running()) {
        double time = 0;
        for (long present = initial;
            present > 0;
            present += events.nextDouble() * (1 + load) < load ? 1 : -1) {
          time += events.nextExponential() / (1 + load);
        }
        lengths.observe(time);
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    double rho = LOAD.read(settings);
    double busyPeriods = INITIAL.read(settings); // Each customer starts a busy period of its own.
    return Map.of(
        "length",
        new Truth(busyPeriods / (1 - rho), busyPeriods * (1 + rho) / Math.pow(1 - rho, 3)));
  }
}
