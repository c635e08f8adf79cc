package org.mrip.controller.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Version;

/** The typed description of a sweep: one run for each combination of parameter values. */
public final class SweepSpec {
  private final OptionValues options;
  private final ParameterGrid grid;
  private final RunSpec first;

  SweepSpec(OptionValues options) {
    this.options = options;
    grid = ParameterGrid.of(options);
    first = at(grid.points().get(0));
  }

  /** Reads the options of a new sweep and checks every point, or throws {@link BadInput}. */
  public static SweepSpec of(OptionValues given) {
    RunChecks.checkAllowed(Task.SWEEP, given);
    SweepSpec sweep = new SweepSpec(RunDefaults.withDefaults(Task.SWEEP, given));
    sweep.points().forEach(point -> RunChecks.checked(Task.SWEEP, sweep.at(point)));
    return sweep;
  }

  /** Reads the options that a journal holds, without checking them. */
  public static SweepSpec stored(List<String> lines) {
    return new SweepSpec(OptionValues.of(lines));
  }

  public List<String> toStored() {
    return options.copy().remove(Option.ALLOW_CHANGED).set(Option.VERSION, Version.CURRENT).lines();
  }

  /** Returns the spec with a note of the folder that keeps the sweep. */
  public SweepSpec keptIn(Path folder) {
    return new SweepSpec(ProjectMove.noteFolder(options, folder));
  }

  /** Returns the spec of a stored sweep whose folder is now here, perhaps with its project. */
  public SweepSpec foundIn(Path folder) {
    return new SweepSpec(ProjectMove.follow(options, folder));
  }

  /** Returns the values of the varied parameters at each point. */
  public List<Map<String, String>> points() {
    return grid.points();
  }

  /** Returns the names of the parameters that vary. */
  public List<String> varied() {
    return List.copyOf(points().get(0).keySet());
  }

  public RunSpec at(Map<String, String> point) {
    return RunSpecParser.parse(options.copy().setAll(Option.SET, grid.parametersAt(point)));
  }

  /** Returns the run at the first point. All points share everything but their parameters. */
  public RunSpec first() {
    return first;
  }

  OptionValues options() {
    return options;
  }
}
