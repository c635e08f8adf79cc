package org.mrip.controller.study;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.config.ParameterGrid;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.core.RunEvent;
import org.mrip.controller.eventloop.RunListener;
import org.mrip.controller.eventloop.RunOutcome;
import org.mrip.controller.journal.RunFolder;
import org.mrip.controller.runtime.RunService;
import org.mrip.controller.text.BadInput;
import org.mrip.result.RunStatus;

/**
 * One run for each point of a grid, in turn, each on all the engines. All have one seed, so that
 * they share random numbers and a curve through them is smooth. With a folder, each point keeps its
 * run in a subfolder.
 */
public final class Sweep {
  /** The subfolder whose journal holds the sweep's own options. */
  private static final String PLAN = "sweep";

  /** The options that say when a run is done. */
  public static final List<String> AIMS =
      List.of(
          "precision",
          "absolute",
          "confidence",
          "joint",
          "min-observations",
          "max-observations",
          "max-time",
          "patience");

  public record Point(Map<String, String> parameters, RunOutcome outcome) {}

  private final OptionValues options;
  private final RunSpec spec;
  private final ParameterGrid grid;
  private final List<Point> done = new CopyOnWriteArrayList<>();

  /** Reads the options, or throws {@link BadInput}. */
  public Sweep(OptionValues given) {
    grid = ParameterGrid.of(given);
    OptionValues first = grid.at(grid.points().get(0), given);
    spec = RunSpec.parse(first);
    options = RunService.pin(spec, given);
  }

  /** Checks that every point can run, or throws {@link BadInput}. Returns this. */
  public Sweep checked() {
    grid.points().forEach(point -> new RunService(grid.at(point, options)));
    return this;
  }

  /** Returns the options of the sweep that a folder holds, if it holds one. */
  public static Optional<OptionValues> planIn(Path folder) {
    return RunFolder.optionsIn(folder.resolve(PLAN));
  }

  public OptionValues options() {
    return options.copy();
  }

  public RunSpec spec() {
    return spec;
  }

  /** Returns the parameters that it varies. */
  public List<String> varied() {
    return List.copyOf(grid.points().get(0).keySet());
  }

  public int size() {
    return grid.points().size();
  }

  /** Returns the points that have been run so far. Thread-safe. */
  public List<Point> done() {
    return List.copyOf(done);
  }

  /** Returns the worst that has happened to a point. */
  public RunStatus status() {
    return done.stream()
        .map(point -> point.outcome.result().status())
        .max(Comparator.naturalOrder())
        .orElse(RunStatus.INTERRUPTED);
  }

  /**
   * Runs the points, until one fails or is interrupted. One that the folder holds is taken up where
   * it was.
   *
   * @param watchers gives a point's watcher, as it starts
   */
  public void run(@Nullable Path folder, Function<Map<String, String>, RunListener> watchers) {
    try (RunFolder plan = folder == null ? null : new RunFolder(folder.resolve(PLAN))) {
      if (plan != null) {
        plan.record(new RunEvent.Opened(options));
      }
      for (Map<String, String> point : grid.points()) {
        RunService sitting = new RunService(grid.at(point, options));
        try (RunFolder kept =
            folder == null ? null : new RunFolder(pointFolder(folder, done.size()))) {
          boolean begun = kept != null && kept.options().isPresent();
          boolean ended = kept != null && kept.isFinal(aimsElsewhere(kept.options()));
          done.add(
              new Point(
                  point,
                  (kept != null && ended
                          ? RunService.recall(kept.path(), sitting.spec())
                          : sitting.run(kept, begun, watchers.apply(point), join -> {}))
                      .summarised()));
        }
        if (status().compareTo(RunStatus.UNMET) > 0) {
          return;
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  /** Takes in the points that have ended in a folder, and runs nothing. */
  public void recall(Path folder) {
    for (Map<String, String> point : grid.points()) {
      if (aimsElsewhere(RunFolder.optionsIn(pointFolder(folder, done.size())))) {
        return;
      }
      done.add(
          new Point(
              point,
              RunService.recall(
                      pointFolder(folder, done.size()), RunSpec.parse(grid.at(point, options)))
                  .summarised()));
    }
  }

  /** Whether a point has not yet been run to the sweep's present targets and caps. */
  private boolean aimsElsewhere(Optional<OptionValues> kept) {
    return kept.isEmpty()
        || AIMS.stream().anyMatch(name -> !kept.get().all(name).equals(options.all(name)));
  }

  private static Path pointFolder(Path folder, int index) {
    return folder.resolve("point-" + (index + 1));
  }
}
