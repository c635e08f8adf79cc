package org.mrip.controller.config;

import org.mrip.controller.text.BadInput;

/**
 * The options that are given when a stored run or sweep is resumed. Only the targets, the limits,
 * the engine count and the listener can change, since the other options shaped the stored data.
 */
public final class RunChanges {
  private final OptionValues changes;

  /** Checks the options, or throws {@link BadInput}. */
  public RunChanges(OptionValues given) {
    RunChecks.checkTaken(Task.RESUME, given);
    changes = given.only(Option::hasFlag);
  }

  /** Whether engines were asked for, which lets a run go on whose engines had all ended. */
  public boolean setsEngines() {
    return changes.has(Option.ENGINES);
  }

  public RunSpec applyTo(RunSpec stored) {
    return RunSpecParser.parse(applyTo(stored.options()));
  }

  public SweepSpec applyTo(SweepSpec stored) {
    return new SweepSpec(applyTo(stored.options()));
  }

  private OptionValues applyTo(OptionValues stored) {
    if (changes.inMemory() != null && !stored.has(Option.MODEL_OBJECT)) {
      throw new BadInput("this run names its own simulator; resume it without a model");
    }
    OptionValues options = stored.copy();
    if (changes.has(Option.PRECISION) || changes.has(Option.ABSOLUTE)) {
      options.remove(Option.PRECISION, Option.ABSOLUTE);
    }
    RepeatCommand.addOptions(options, changes);
    return options.overrideWith(changes);
  }
}
