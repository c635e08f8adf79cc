package org.mrip.controller.config;

/** Where a run's engines come from. */
public enum Source {
  /** The run launches them. */
  LAUNCHED,
  /** Hosts bring them, at any time, so the run waits when it has none. */
  SERVED,
  /** They read files to their ends, whatever the precision by then. */
  RECORDED
}
