package org.mrip.result;

import java.util.List;
import java.util.Map;

/**
 * The state of a run that is still going.
 *
 * @param seconds how long it has lasted
 * @param secondsLeft a forecast of how much longer it will last, or NaN if there is none
 * @param parameters the parameters of the model, which in a sweep show the point being run
 * @param measures the answers so far
 */
public record Progress(
    double seconds,
    double secondsLeft,
    Map<String, String> parameters,
    List<MeasureResult> measures) {}
