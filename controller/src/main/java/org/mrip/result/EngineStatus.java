package org.mrip.result;

/** What became of an engine. */
public enum EngineStatus {
  /** It ran until it was told to stop. */
  STOPPED,
  /** It ended by itself. */
  FINISHED,
  /** It crashed or fell silent. What it had sent is in the estimate. */
  LOST
}
