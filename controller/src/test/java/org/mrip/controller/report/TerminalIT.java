package org.mrip.controller.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mrip.controller.cli.Launch;
import org.mrip.controller.clients.Tools;
import org.mrip.engine.Engine;
import org.mrip.engine.Model;

/** Progress in a real terminal: a tmux server that the test starts for itself. */
@Tag("tools")
class TerminalIT {
  @TempDir Path folder;

  /** Observes 20 measures slowly. It prints when the file "print" appears, and hangs at "hang". */
  public static final class Slow implements Model {
    @Override
    public void run(Engine engine) {
      RandomGenerator random = engine.random("x");
      boolean printed = false;
      while (engine.running()) {
        if (!Files.exists(Path.of("hang"))) {
          IntStream.range(0, 20)
              .forEach(i -> engine.measure("queue" + i).observe(random.nextDouble()));
        }
        if (!printed && Files.exists(Path.of("print"))) {
          printed = true;
          System.out.println("from the model");
        }
        LockSupport.parkNanos(10_000_000);
      }
    }
  }

  private String tmux(String command) throws Exception {
    return Tools.sh(folder, "TMUX_TMPDIR=$PWD tmux -u -f /dev/null -L mrip-test " + command);
  }

  private void start(int columns, int rows) throws Exception {
    Files.writeString(
        folder.resolve("start"),
        "echo first line; \"$ROOT/mrip\" run -n 1 --seed 1 --precision 1e-6 --max-time 2m --model '"
            + Slow.class.getName()
            + "' --classpath \"$ROOT/controller/target/test-classes\"");
    tmux("new-session -d -x " + columns + " -y " + rows + " sh start");
    awaitText("20 measures");
  }

  @AfterEach
  void stop() throws Exception {
    tmux("kill-server");
  }

  /** Returns the scrollback and the screen, with wrapped lines joined. */
  private List<String> lines() throws Exception {
    return tmux("capture-pane -p -J -S -").lines().map(String::strip).toList();
  }

  private void awaitText(String text) throws Exception {
    Launch.await(() -> String.join(" ", lines()).contains(text));
  }

  private long count(String start) throws Exception {
    return lines().stream().filter(line -> line.startsWith(start)).count();
  }

  @Test
  void aSmallWindowKeepsItsMessagesAndOneStatus() throws Exception {
    start(40, 8);
    Files.createFile(folder.resolve("print"));
    awaitText("from the model");
    Files.createFile(folder.resolve("hang"));
    awaitText("engine 0 has sent nothing for");
    awaitText("warning: engine 0");
    Thread.sleep(1000);
    assertThat(lines()).startsWith("first line", "from the model").hasSizeLessThan(12);
    assertThat(count("measure ")).isEqualTo(1);
  }

  @Test
  void resizingDoesNotFillTheScrollback() throws Exception {
    start(100, 30);
    for (String size :
        List.of("-x 100 -y 5", "-x 30 -y 5", "-x 120 -y 40", "-x 50 -y 10", "-x 100 -y 30")) {
      tmux("resize-window " + size);
      Thread.sleep(1500);
    }
    awaitText("and 8 more to wait for");
    assertThat(lines()).startsWith("first line");
    // When it narrows, tmux itself may wrap the top of the status into the scrollback, once.
    assertThat(count("measure ")).isBetween(1L, 3L);
    assertThat(count("queue")).isBetween(12L, 24L);
  }
}
