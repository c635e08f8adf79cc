package org.mrip.controller.eventloop;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.mrip.controller.core.RunEvent;
import org.mrip.controller.core.RunProgress;
import org.mrip.controller.text.Values;
import org.mrip.result.EngineStatus;
import org.mrip.result.Estimand;
import org.mrip.result.MeasureResult;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

/** Writes a controller's events and decisions to the run's log. */
final class DecisionLog {
  /** The measures' phases are compared with the logged ones this often. */
  private static final double PHASE_SECONDS = 1;

  private final RunLog log;
  private final Map<Estimand, String> phases = new HashMap<>();
  private double nextComparison = PHASE_SECONDS;

  DecisionLog(RunLog log) {
    this.log = log;
  }

  void record(RunEvent event) {
    if (event instanceof RunEvent.Joined joined) {
      log.info(
          "engine "
              + joined.engine()
              + " joined"
              + (joined.host().isEmpty() ? "" : " from " + joined.host()));
    } else if (event instanceof RunEvent.Ended ended) {
      log.write(
          ended.status() == EngineStatus.LOST,
          "engine " + ended.engine() + " ended as " + Values.name(ended.status()));
    }
  }

  /** Logs each measure whose phase has changed. */
  void tick(double now, Supplier<RunProgress> progress) {
    if (now >= nextComparison && !log.equals(RunLog.NONE)) {
      nextComparison = now + PHASE_SECONDS;
      for (RunProgress.Row row : progress.get().rows()) {
        if (!row.phase().equals(phases.put(row.result().estimand(), row.phase()))) {
          log.info(describe(row.result(), row.phase()));
        }
      }
    }
  }

  void ended(Result result) {
    result
        .measures()
        .forEach(measure -> log.info(describe(measure, Values.name(measure.status()))));
    result.warnings().forEach(log::warn);
    log.write(
        result.status() != RunStatus.CONVERGED,
        "the run ended as "
            + Values.name(result.status())
            + (result.error() == null ? "" : ": " + result.error()));
  }

  private static String describe(MeasureResult measure, String state) {
    return '"'
        + measure.name()
        + "\": "
        + state
        + " at "
        + measure.observations()
        + " observations, "
        + measure.discarded()
        + " discarded; estimate "
        + measure.estimate()
        + (measure.hasInterval() ? ", half-width " + measure.halfWidth() : "");
  }
}
