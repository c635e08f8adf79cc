package org.mrip.controller.journal;

import java.nio.file.Path;
import java.util.Optional;
import org.mrip.controller.config.SweepSpec;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Shell;

/**
 * The layout of a sweep's folder: a journal of its own options, and a run folder for each point.
 */
public record SweepFolder(Path path) {
  /** Returns the run folder whose journal holds the sweep's options. */
  public Path plan() {
    return path.resolve("sweep");
  }

  /** Returns the run folder of a point, counted from 0. */
  public Path point(int index) {
    return path.resolve("point-" + (index + 1));
  }

  /** Returns the sweep that the folder holds, if it holds one. */
  public Optional<SweepSpec> spec() {
    return StoredRun.in(plan()).map(stored -> SweepSpec.stored(stored.options()));
  }

  /** Throws {@link BadInput} if the folder holds a sweep, which new work would overwrite. */
  public void requireNoSweep() {
    if (StoredRun.in(plan()).isPresent()) {
      throw new BadInput(
          path
              + " holds a sweep; go on with it by mrip resume "
              + Shell.quote(path.toString())
              + ", or choose another folder");
    }
  }
}
