package org.mrip.controller.stats.data;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Erf;

/** Two-sided critical values. Thread-safe. */
public final class CriticalValues {
  private static final double ACCURACY = 1e-9;
  private static final int MAX_CACHED = 10_000;

  /** Caches values, since finding one takes longer than all the rest of a check. */
  private static final Map<Map.Entry<Double, Long>, Double> STUDENT = new ConcurrentHashMap<>();

  private CriticalValues() {}

  public static double normal(double confidence) {
    return Math.sqrt(2) * Erf.erfInv(confidence);
  }

  /** Returns Student's value, with the degrees of freedom rounded down. */
  public static double student(double confidence, double degreesOfFreedom) {
    if (STUDENT.size() > MAX_CACHED) {
      STUDENT.clear();
    }
    return STUDENT.computeIfAbsent(
        Map.entry(confidence, Math.max(1, (long) degreesOfFreedom)),
        key ->
            new TDistribution(null, (double) key.getValue(), ACCURACY)
                .inverseCumulativeProbability((1 + confidence) / 2));
  }
}
