package org.mrip.controller.eventloop;

import java.io.IOException;
import org.mrip.controller.core.RunEvent;

/** Stores a run's events, so that it can be resumed after a crash. */
public interface EventStore {
  EventStore NONE = new EventStore() {};

  /** Stores an event. On return it survives a crash of this process, unless it is a checkpoint. */
  default void record(RunEvent event) throws IOException {}

  /** Stores the end of the output of a program that ran on another machine. */
  default void log(int engine, String text) throws IOException {}
}
