package org.mrip.controller.eventloop;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.core.RunProgress;
import org.mrip.result.Result;

/**
 * A result, with what the caller needs in order to report a failure.
 *
 * @param usageError whether the run failed because of something that the user gave
 * @param cause what a model threw, if that is why
 * @param progress the run as it ended, for plots
 */
public record RunOutcome(
    Result result, boolean usageError, @Nullable Throwable cause, Supplier<RunProgress> progress) {

  /** Returns the same without its plots, so that the run's blocks can be freed. */
  public RunOutcome summarised() {
    RunProgress none = new RunProgress(result.seconds(), List.of(), List.of());
    return new RunOutcome(result, usageError, cause, () -> none);
  }
}
