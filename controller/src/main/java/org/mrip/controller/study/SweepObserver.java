package org.mrip.controller.study;

import java.util.Map;
import org.mrip.controller.report.SweepReport;
import org.mrip.controller.runtime.RunObserver;

/** Receives a sweep's events, and those of each point's run. */
public interface SweepObserver extends RunObserver {
  /** Called before each point, with the points that are done. */
  default void nextPoint(SweepReport done, Map<String, String> point) {}
}
