package org.mrip.controller.live;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.run.Progress;
import org.mrip.result.Result;

/**
 * A result, with what the caller needs in order to report a failure.
 *
 * @param usageError whether the run failed because of something that the user gave
 * @param cause what a model threw, if that is why
 * @param progress the run as it ended, for plots
 */
public record Outcome(
    Result result, boolean usageError, @Nullable Throwable cause, Supplier<Progress> progress) {

  /** Returns the same without its plots, so that the run's blocks can be freed. */
  public Outcome summarised() {
    Progress none = new Progress(result.seconds(), List.of(), List.of());
    return new Outcome(result, usageError, cause, () -> none);
  }
}
