package org.mrip.models;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/**
 * A least-recently-used cache that starts empty. Item k is requested with a probability roughly in
 * proportion to 1/k. An observation is 1 for a hit and 0 for a miss, so the slow rise of the hit
 * rate is small beside the variation between observations. No exact hit rate is known; a long run
 * with the default settings gives 0.5523.
 */
final class ColdCache implements ReferenceModel {
  private static final int ITEMS = 100_000;
  private static final Parameter CAPACITY =
      Parameter.count("capacity", 2000, "how many of the 100,000 items the cache holds");

  @Override
  public List<Parameter> parameters() {
    return List.of(CAPACITY);
  }

  @Override
  public Runnable start(Engine engine) {
    Measure hits = engine.measure("hit");
    RandomGenerator requests = engine.random("requests");
    double capacity = CAPACITY.read(engine);
    Map<Integer, Boolean> cache =
        new LinkedHashMap<>(16, 0.5f, true) {
          @Override
          protected boolean removeEldestEntry(Map.Entry<Integer, Boolean> eldest) {
            return size() > capacity;
          }
        };
    return () -> {
      while (engine.running()) {
        hits.observe(cache.put((int) Math.pow(ITEMS, requests.nextDouble()), true) == null ? 0 : 1);
      }
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    return Map.of();
  }
}
