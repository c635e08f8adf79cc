package org.mrip.controller.live;

import java.io.IOException;
import org.mrip.controller.run.Event;

/** Keeps a run's events, so that it can go on after a crash. */
public interface Keeper {
  Keeper NONE = new Keeper() {};

  /**
   * Keeps an event. All but a checkpoint are safe from the death of this process when it returns.
   */
  default void record(Event event) throws IOException {}

  /** Keeps the end of the output of a program that ran on another machine. */
  default void log(int engine, String text) throws IOException {}
}
