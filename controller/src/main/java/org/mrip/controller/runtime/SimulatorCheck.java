package org.mrip.controller.runtime;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.Fingerprint;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.config.SimulatorHistory;
import org.mrip.controller.core.Controller;
import org.mrip.controller.core.ControllerActions;
import org.mrip.controller.core.RunEvent;
import org.mrip.controller.journal.StoredRun;
import org.mrip.controller.launch.SimulatorFiles;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Figures;
import org.mrip.proto.Message;

/**
 * The check, before a run starts engines, that its simulator is the one that gave its data so far.
 *
 * @param history what the run goes on with
 * @param changed whether the simulator has changed, and the user has allowed that
 */
record SimulatorCheck(SimulatorFiles files, SimulatorHistory history, boolean changed) {
  /**
   * Reads the simulator's files. Throws {@link BadInput} if engines would start on changed ones.
   *
   * @param stored the run so far, if there is one
   * @param study the fingerprint of the earlier runs of the same study, which may have named other
   *     files too
   */
  static SimulatorCheck of(RunSpec spec, @Nullable StoredRun stored, Fingerprint study) {
    SimulatorFiles files = new SimulatorFiles(spec.simulation());
    SimulatorHistory before =
        stored != null && stored.hasData() ? stored.spec().history() : SimulatorHistory.NONE;
    Fingerprint now =
        files.fingerprint().withOutputs(before.files().outputs()).withOutputs(study.outputs());
    List<String> changes = new ArrayList<>();
    (before.files().equals(Fingerprint.NONE) ? study : before.files())
        .differences(now)
        .forEach(name -> changes.add(files.describe(name) + " has changed"));
    before.files().missingFrom(now).forEach(name -> changes.add(name + " is missing"));
    if (changes.isEmpty()) {
      // A file that has appeared since the start is an output, so the first fingerprint is kept.
      return new SimulatorCheck(
          files, before.files().equals(Fingerprint.NONE) ? before.withFiles(now) : before, false);
    }
    if (stored != null && stored.hasData() && !needsEngines(spec, stored)) {
      return new SimulatorCheck(files, before, false);
    }
    if (!spec.allowsChanged()) {
      throw new BadInput(
          "the simulator is not the one that gave the data so far: "
              + Figures.list(changes)
              + "; put it back or start a new run, or resume with --allow-changed if the change"
              + " cannot affect the results");
    }
    return new SimulatorCheck(
        files,
        before
            .withFiles(now)
            .withHostFiles(Fingerprint.NONE)
            .withWarning(
                "--allow-changed joined data from before and after a change of the simulator ("
                    + Figures.list(changes)
                    + "); if that affects the results, start a new run"),
        true);
  }

  /** Returns false if the stored data is enough to end the run under its new targets and limits. */
  private static boolean needsEngines(RunSpec spec, StoredRun stored) {
    Controller trial =
        new Controller(
            spec,
            () -> 0,
            new ControllerActions() {
              @Override
              public void launch(int engine) {}

              @Override
              public void acknowledge(int engine, Message.Ack ack) {}

              @Override
              public void record(RunEvent event) {}

              @Override
              public void warn(String text) {}
            });
    stored.replay(trial::replay);
    trial.replay(new RunEvent.Opened(spec.toStored()));
    trial.start(false);
    return !trial.isOver();
  }
}
