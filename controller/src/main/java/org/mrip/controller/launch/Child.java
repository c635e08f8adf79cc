package org.mrip.controller.launch;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.mrip.controller.live.Threads;

/** One copy of a user's program, from its start until nothing is left of it. */
final class Child {
  private static final int SIGNALLED = 128;

  private final Process process;
  private final Reaper reaper;
  private final EngineLog log;
  private final Thread logger;
  private List<ProcessHandle> offspring = List.of();

  /**
   * Starts a program with no input. Its error output, or all if that is merged, goes to the log.
   */
  Child(ProcessBuilder builder, Reaper reaper, EngineLog log) throws IOException {
    this.reaper = reaper;
    this.log = log;
    process = reaper.start(builder);
    process.getOutputStream().close();
    InputStream logged =
        builder.redirectErrorStream() ? process.getInputStream() : process.getErrorStream();
    logger = Threads.start("mrip-log", () -> log.drain(logged));
  }

  EngineLog log() {
    return log;
  }

  /** Waits at most this long, and returns whether the program has exited. */
  boolean awaitExit(double seconds) {
    try {
      return process.waitFor((long) (seconds * 1e9), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return !process.isAlive();
    }
  }

  /** Asks the program and its children to end. */
  synchronized void terminate() {
    if (process.isAlive()) {
      // Children that have left the group can be found only while their parent lives.
      offspring = process.descendants().toList();
      reaper.terminate(process);
      offspring.forEach(ProcessHandle::destroy);
    }
  }

  /** Ends whatever is left, by force, and reads the last of its output. */
  void kill() {
    synchronized (this) {
      reaper.kill(process);
      offspring.forEach(ProcessHandle::destroyForcibly);
    }
    var unused = awaitExit(1);
    Threads.join(logger, 1);
    log.close();
  }

  boolean succeeded() {
    return process.exitValue() == 0;
  }

  /** Says how the program exited, in words that follow "engine N". */
  String exit() {
    int status = process.exitValue();
    return "exited with status "
        + status
        + (status > SIGNALLED && status < SIGNALLED + 32
            ? " (signal " + (status - SIGNALLED) + ")"
            : "");
  }
}
