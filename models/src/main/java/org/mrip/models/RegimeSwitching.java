package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/** Standard normal noise about a level that starts at 4 or 6 and alternates between them. */
final class RegimeSwitching implements ReferenceModel {
  private static final Parameter STAY =
      Parameter.above(1, "stay", 500, "the mean length of a regime");
  private static final Parameter TAIL =
      new Parameter(
          "tail",
          0,
          "0 for exponential lengths, or their Pareto index; below 2 gives long memory",
          "0, or a number above 1",
          x -> x == 0 || x > 1);
  private static final double MEAN = 5;

  @Override
  public List<Parameter> parameters() {
    return List.of(STAY, TAIL);
  }

  @Override
  public Runnable start(Engine engine) {
    Measure value = engine.measure("value");
    RandomGenerator noise = engine.random("noise");
    RandomGenerator lengths = engine.random("lengths");
    double stay = STAY.read(engine);
    double tail = TAIL.read(engine);
    return new Runnable() {
      private double sign = lengths.nextDouble() < 0.5 ? 1 : -1;
      private double remaining;

      @Override
      public void run() {
        for (; engine.running(); remaining--) {
          while (remaining <= 0) {
            sign = -sign;
            remaining +=
                stay
                    * (tail == 0
                        ? lengths.nextExponential()
                        : Pareto.value(lengths, tail) / Pareto.mean(tail));
          }
          value.observe(MEAN + sign + noise.nextGaussian());
        }
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    // With exponential lengths, the level's correlation at lag k is exp(−2k / stay).
    return Map.of(
        "value",
        new Truth(
            MEAN,
            TAIL.read(settings) == 0 ? 1 + 1 / Math.tanh(1 / STAY.read(settings)) : Double.NaN));
  }
}
