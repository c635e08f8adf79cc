package org.mrip.controller.eventloop;

import java.io.IOException;
import org.mrip.controller.core.RunEvent;

/** Keeps a run's events, so that it can go on after a crash. */
public interface EventStore {
  EventStore NONE = new EventStore() {};

  /**
   * Keeps an event. All but a checkpoint are safe from the death of this process when it returns.
   */
  default void record(RunEvent event) throws IOException {}

  /** Keeps the end of the output of a program that ran on another machine. */
  default void log(int engine, String text) throws IOException {}
}
