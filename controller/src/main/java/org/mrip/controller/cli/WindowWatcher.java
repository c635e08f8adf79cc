package org.mrip.controller.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mrip.controller.eventloop.Threads;
import org.mrip.controller.report.WindowSize;

/**
 * Reports the size of standard error's terminal once a second, on a thread of its own. Java has no
 * call for the size and no signal for a change, so it asks stty.
 */
final class WindowWatcher implements AutoCloseable {
  private static final double POLL_SECONDS = 1;
  private static final WindowSize USUAL = new WindowSize(80, 24);
  private static final Pattern ROWS_AND_COLUMNS =
      Pattern.compile("([1-9][0-9]{0,4}) ([1-9][0-9]{0,4})");

  private final CountDownLatch closed = new CountDownLatch(1);

  WindowWatcher(Consumer<WindowSize> listener) {
    Threads.start(
        "mrip-window",
        () -> {
          WindowSize size = USUAL;
          do {
            size = ask().orElse(size);
            listener.accept(size);
          } while (!Threads.await(closed, POLL_SECONDS));
        });
  }

  @Override
  public void close() {
    closed.countDown();
  }

  private static Optional<WindowSize> ask() {
    ProcessBuilder stty =
        new ProcessBuilder("sh", "-c", "exec stty size <&2 2>/dev/null")
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    try (InputStream answer = stty.start().getInputStream()) {
      Matcher size = ROWS_AND_COLUMNS.matcher(new String(answer.readAllBytes(), UTF_8).strip());
      return size.matches()
          ? Optional.of(
              new WindowSize(Integer.parseInt(size.group(2)), Integer.parseInt(size.group(1))))
          : Optional.empty();
    } catch (IOException noShell) {
      return Optional.empty();
    }
  }
}
