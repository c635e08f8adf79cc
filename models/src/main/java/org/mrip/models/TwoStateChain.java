package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/**
 * A Markov chain on 5 and 10 that starts in steady state. Each visit to 5 is a regeneration point.
 */
final class TwoStateChain implements ReferenceModel {
  private static final Parameter SWITCH =
      Parameter.probability("switch", 0.01, "the probability of changing state");
  private static final double LOW = 5;
  private static final double HIGH = 10;

  @Override
  public List<Parameter> parameters() {
    return List.of(SWITCH);
  }

  @Override
  public Runnable start(Engine engine) {
    Measure value = engine.measure("value");
    RandomGenerator moves = engine.random("moves");
    double p = SWITCH.read(engine);
    boolean[] low = {moves.nextDouble() < 0.5};
    return () -> {
      while (engine.running()) {
        if (low[0]) {
          engine.regenerate();
        }
        value.observe(low[0] ? LOW : HIGH);
        low[0] ^= moves.nextDouble() < p;
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    double p = SWITCH.read(settings);
    double variance = (HIGH - LOW) * (HIGH - LOW) / 4;
    // The correlation at lag k is (1 − 2p)^k.
    return p == 0 ? Map.of() : Map.of("value", new Truth((LOW + HIGH) / 2, variance * (1 - p) / p));
  }
}
