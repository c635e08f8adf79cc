package org.mrip.controller.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Properties;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.Logger;
import org.apache.logging.log4j.simple.SimpleLogger;
import org.apache.logging.log4j.util.PropertiesUtil;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.eventloop.RunLog;
import org.mrip.controller.eventloop.Threads;
import org.mrip.controller.text.BadInput;

/**
 * Writes a run's log through Log4j, on a thread of its own, so that neither Log4j's start nor a
 * slow disk delays the run. It uses the simple logger of the Log4j API, which needs no
 * configuration and leaves that of a program that embeds mrip alone.
 */
public final class LogWriter implements RunLog {
  private static final int MAX_QUEUED = 100_000;

  /** Connections that are refused are logged, and must not be able to fill the disk. */
  private static final long MAX_CHARACTERS = 50_000_000;

  private static final int CLOSE_SECONDS = 5;

  private final PrintStream out;
  private final ExecutorService thread =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(MAX_QUEUED),
          work -> Threads.daemon("mrip-logger", work),
          new ThreadPoolExecutor.DiscardPolicy());
  private @Nullable Logger logger;
  private long characters;

  /** Makes a log that writes to a stream, and closes it at the end. */
  public LogWriter(OutputStream stream) {
    out = new PrintStream(stream, true, UTF_8);
  }

  /** Makes a log that appends to a file, or throws {@link BadInput}. */
  public static LogWriter appendingTo(Path file) {
    try {
      return new LogWriter(new FileOutputStream(file.toFile(), true));
    } catch (IOException e) {
      throw BadInput.cannot("write", file, e);
    }
  }

  @Override
  public void write(boolean warning, String text) {
    long time = System.currentTimeMillis();
    thread.execute(() -> append(warning ? Level.WARN : Level.INFO, time, text));
  }

  @Override
  public void close() {
    if (thread.isShutdown()) {
      return;
    }
    CountDownLatch written = new CountDownLatch(1);
    thread.execute(written::countDown);
    thread.shutdown();
    Threads.awaitUninterruptibly(written, CLOSE_SECONDS);
    out.close();
  }

  private void append(Level level, long time, String text) {
    if (characters > MAX_CHARACTERS) {
      return;
    }
    if (logger == null) {
      logger =
          new SimpleLogger(
              "mrip",
              Level.INFO,
              false,
              false,
              false,
              false,
              "",
              null,
              new PropertiesUtil(new Properties()),
              out);
    }
    // A host chooses its own name, so remove anything that could forge a line or an escape code.
    String safe =
        text.replace("\n", "\n    ")
            .replaceAll("[\\p{Cc}&&[^\\n]]", " ")
            .replaceAll("mrip://[0-9a-f]+@", "mrip://TOKEN@");
    logger.log(level, "{} {}", Instant.ofEpochMilli(time), safe);
    characters += safe.length();
    if (characters > MAX_CHARACTERS) {
      logger.warn("The log has reached 50 MB, and nothing more is written to it.");
    }
  }
}
