package org.mrip.controller.config;

/**
 * The bounds on a run's length. Counts are per measure, over all engines.
 *
 * @param patience observations after which a measure that makes no progress is given up
 */
public record RunLimits(
    long minObservations, long maxObservations, double maxSeconds, long patience) {}
