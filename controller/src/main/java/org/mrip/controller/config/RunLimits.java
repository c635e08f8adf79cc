package org.mrip.controller.config;

/**
 * The bounds on a run's length. Counts are per measure, over all engines.
 *
 * @param minIsGiven whether the user gave the minimum, so that a run that ends short of it is unmet
 * @param patience observations after which a measure that makes no progress is given up
 */
public record RunLimits(
    long minObservations,
    boolean minIsGiven,
    long maxObservations,
    double maxSeconds,
    long patience) {}
