package org.mrip.controller.config;

import org.mrip.controller.stats.stopping.Guard;
import org.mrip.controller.text.Values;

/**
 * The bounds on a run's length. Counts are per measure, over all engines.
 *
 * @param patience observations after which a measure that cannot progress is given up
 */
public record RunLimits(
    long leastObservations, long mostObservations, double seconds, long patience) {
  static RunLimits parse(OptionValues options, boolean guarded, boolean terminating) {
    long least =
        count(options, "min-observations", 0, guarded && !terminating ? Guard.SHORTEST_RUN : 0);
    long most = count(options, "max-observations", 1, Long.MAX_VALUE);
    double seconds =
        options.has("max-time")
            ? Values.seconds("--max-time", options.get("max-time", ""))
            : Double.POSITIVE_INFINITY;
    return new RunLimits(
        least, most, seconds, count(options, "patience", 1, terminating ? 100_000 : 10_000_000));
  }

  private static long count(OptionValues options, String name, long least, long fallback) {
    return options.has(name)
        ? Values.count("--" + name, options.get(name, ""), least, Long.MAX_VALUE)
        : fallback;
  }
}
