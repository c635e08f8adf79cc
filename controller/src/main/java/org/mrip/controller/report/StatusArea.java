package org.mrip.controller.report;

import java.io.PrintWriter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Standard error, shared between messages and a status. On a terminal the status is redrawn in
 * place below the messages; in a log it is a plain line, at intervals that grow to five minutes.
 * Thread-safe.
 */
public final class StatusArea {
  private static final double REDRAW_SECONDS = 0.2;
  private static final double FIRST_LINE_SECONDS = 2;
  private static final double LONGEST_GAP_SECONDS = 300;

  private final PrintWriter err;
  private final boolean terminal;
  private final boolean quiet;
  private final long started = System.nanoTime();
  private final Set<String> printedWarnings = new HashSet<>();
  private double nextUpdate;
  private int linesDrawn;

  public StatusArea(PrintWriter err, boolean terminal, boolean quiet) {
    this.err = err;
    this.terminal = terminal;
    this.quiet = quiet;
    nextUpdate = terminal ? REDRAW_SECONDS : FIRST_LINE_SECONDS;
  }

  /** Shows the status if it is time to: the lines on a terminal, and the one line in a log. */
  public synchronized void show(Supplier<List<String>> lines, Supplier<String> line) {
    double now = (double) (System.nanoTime() - started) / 1e9;
    if (quiet || now < nextUpdate) {
      return;
    }
    if (terminal) {
      List<String> drawn = lines.get();
      // Wrapping is off while it draws, so that each line takes one row.
      err.print(eraseSequence() + "\033[?7l" + String.join("\n", drawn) + "\n\033[?7h");
      linesDrawn = drawn.size();
      nextUpdate = now + REDRAW_SECONDS;
    } else {
      err.println("mrip: " + line.get());
      nextUpdate = now + Math.min(LONGEST_GAP_SECONDS, Math.max(FIRST_LINE_SECONDS, now / 2));
    }
    err.flush();
  }

  public synchronized void print(String text) {
    clear();
    err.println("mrip: " + text);
    err.flush();
  }

  /** Prints a warning, unless it has been printed before. */
  public synchronized void warn(String text) {
    if (printedWarnings.add(text)) {
      print("warning: " + text);
    }
  }

  public synchronized void clear() {
    err.print(eraseSequence());
    err.flush();
    linesDrawn = 0;
  }

  private String eraseSequence() {
    return linesDrawn == 0 ? "" : "\033[" + linesDrawn + "A\r\033[J";
  }
}
