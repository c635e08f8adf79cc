package org.mrip.controller.report;

import java.util.List;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.stats.data.Proportion;
import org.mrip.result.RunStatus;

/**
 * What a coverage study has found so far.
 *
 * @param spec the run that it repeats
 * @param unmet how many runs ended with a target unmet
 * @param jointCoverage how often the intervals of all measures held their true values at once
 */
public record CoverageResult(
    RunSpec spec,
    RunStatus status,
    int runs,
    long unmet,
    Proportion jointCoverage,
    List<CoverageTally> tallies) {}
