package org.mrip.controller.core;

/**
 * How an engine ended, as whoever started it saw.
 *
 * @param how words that follow "engine N", such as "exited with status 1"
 */
public record EngineExit(Kind kind, String how) {
  public enum Kind {
    /** Of its own accord, and without error. */
    FINISHED,
    /** By a fault of the model or the program. */
    CRASHED,
    /** Out of reach, by a fault of its host or the network. */
    VANISHED,
    /** It never started, and there is nowhere to start it. */
    ABANDONED
  }

  public static EngineExit finished() {
    return new EngineExit(Kind.FINISHED, "finished");
  }
}
