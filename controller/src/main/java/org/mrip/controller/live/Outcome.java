package org.mrip.controller.live;

import org.jspecify.annotations.Nullable;
import org.mrip.result.Result;

/**
 * A result, with what the caller needs in order to report a failure.
 *
 * @param usageError whether the run failed because of something that the user gave
 * @param cause what a model threw, if that is why
 */
public record Outcome(Result result, boolean usageError, @Nullable Throwable cause) {}
