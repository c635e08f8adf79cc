package org.mrip.controller.journal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.core.RunEvent;
import org.mrip.controller.text.BadInput;

/**
 * A summary of a folder's journal. Reading one needs no lock.
 *
 * @param options the options that the run last had
 * @param end how the run ended, with its stored result; null if it has not ended
 * @param hasData whether the journal holds any observation
 * @param length the bytes of the journal that are complete
 */
public record StoredRun(
    Path folder,
    List<String> options,
    RunEvent.@Nullable Closed end,
    boolean hasData,
    long length) {
  /** Reads the run in a folder, if one was started there. Throws {@link BadInput} if it cannot. */
  public static Optional<StoredRun> in(Path folder) {
    if (!RunFolder.hasJournal(folder)) {
      return Optional.empty();
    }
    Summary summary = new Summary();
    long length = Journal.read(folder.resolve(RunFolder.JOURNAL), summary);
    List<String> options = summary.options;
    if (options == null) {
      return Optional.empty();
    }
    RunEvent.Closed end = summary.end;
    if (end != null && end.result() == null) {
      end = end.with(StoredResults.ofFirstVersion(folder, RunSpec.stored(options), end));
    }
    return Optional.of(new StoredRun(folder, options, end, summary.hasData, length));
  }

  public RunSpec spec() {
    return RunSpec.stored(options);
  }

  /** Passes on the journal's events, in order. */
  public void replay(Consumer<RunEvent> events) {
    var unused = Journal.read(folder.resolve(RunFolder.JOURNAL), events);
  }

  private static final class Summary implements Consumer<RunEvent> {
    @Nullable List<String> options;
    RunEvent.@Nullable Closed end;
    boolean hasData;

    @Override
    public void accept(RunEvent event) {
      if (event instanceof RunEvent.Opened opened) {
        options = opened.options();
        end = null;
      } else if (event instanceof RunEvent.Closed closed) {
        end = closed;
      } else if (event instanceof RunEvent.CheckpointIncluded absorbed) {
        hasData |= !absorbed.checkpoint().blocks().isEmpty();
      }
    }
  }
}
