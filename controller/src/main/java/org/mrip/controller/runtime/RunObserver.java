package org.mrip.controller.runtime;

import org.mrip.controller.config.RunSpec;
import org.mrip.controller.eventloop.RunListener;
import org.mrip.controller.net.JoinAddress;

/** Receives a run's events. It is called on the run's thread. */
public interface RunObserver extends RunListener {
  RunObserver NONE = new RunObserver() {};

  /** Called once the run has passed its checks, and before any engine is launched. */
  default void starting(RunSpec spec) {}

  /** Gives the address that hosts need, if the user is to start them. */
  default void listening(JoinAddress address) {}

  /** Gives the report before it is saved, so that a full disk cannot lose it. */
  default void finished(Report report) {}
}
