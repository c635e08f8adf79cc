package org.mrip.controller.eventloop;

/** Records what happens in a run, for someone who looks for a fault. Thread-safe; never blocks. */
public interface RunLog extends AutoCloseable {
  RunLog NONE = (warning, text) -> {};

  void write(boolean warning, String text);

  default void info(String text) {
    write(false, text);
  }

  default void warn(String text) {
    write(true, text);
  }

  /** Waits for what has not been written yet. Later lines are dropped. */
  @Override
  default void close() {}

  /** Returns a log that writes to this one and to another. */
  default RunLog and(RunLog other) {
    return (warning, text) -> {
      write(warning, text);
      other.write(warning, text);
    };
  }
}
