package org.mrip.controller.eventloop;

/** Records what happens in a run, for troubleshooting. Thread-safe; never blocks. */
public interface RunLog extends AutoCloseable {
  RunLog NONE = (warning, text) -> {};

  void write(boolean warning, String text);

  default void info(String text) {
    write(false, text);
  }

  default void warn(String text) {
    write(true, text);
  }

  /** Waits until pending lines are written. Later lines are dropped. */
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
