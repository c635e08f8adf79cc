package org.mrip.controller.study;

import java.util.Map;
import org.mrip.controller.report.SweepReport;
import org.mrip.controller.runtime.RunObserver;

/** What a front end hears of a sweep, besides the run of each point. */
public interface SweepObserver extends RunObserver {
  /** Called before each point, with the points that are done. */
  default void nextPoint(SweepReport done, Map<String, String> point) {}
}
