package org.mrip.controller.report;

import java.io.PrintWriter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Standard error, shared between messages and a status. On a terminal the status is redrawn in
 * place below the messages; in a log it is a plain line, at intervals that grow to five minutes.
 * Thread-safe.
 *
 * <p>Between drawings the cursor rests at the start of the status. So erasing needs no count of
 * rows, which would be wrong once a resized terminal had wrapped the lines again.
 */
public final class StatusArea {
  private static final double REDRAW_SECONDS = 0.2;
  private static final double FIRST_LINE_SECONDS = 2;
  private static final double LONGEST_GAP_SECONDS = 300;

  /**
   * Erases from the cursor's line down. The screen is erased from the second column, because tmux
   * copies it to the scrollback when it is erased from its top left corner.
   */
  private static final String ERASE = "\r\033[K\033[C\033[J\r";

  private static final String SAVE_CURSOR = "\0337";
  private static final String RESTORE_CURSOR = "\0338";
  private static final String WRAP_OFF = "\033[?7l";
  private static final String WRAP_ON = "\033[?7h";
  private static final String UP = "\033[A";

  /** Unlike a line feed, this never scrolls, even if the window has just become too short. */
  private static final String NEXT_ROW = "\r\033[B";

  private final PrintWriter err;
  private final boolean terminal;
  private final boolean quiet;
  private final long started = System.nanoTime();
  private final Set<String> printedWarnings = new HashSet<>();
  private double nextUpdate;
  private boolean drawn;

  /** The room for the status, or null until the window's size is known. */
  private @Nullable WindowSize room;

  /** How many rows are known to exist from the cursor down. */
  private int rowsReserved;

  public StatusArea(PrintWriter err, boolean terminal, boolean quiet) {
    this.err = err;
    this.terminal = terminal;
    this.quiet = quiet;
    nextUpdate = terminal ? REDRAW_SECONDS : FIRST_LINE_SECONDS;
  }

  /** Takes the terminal's present size. Nothing is drawn before the first call. */
  public synchronized void resize(WindowSize window) {
    // A full line may wrap, and one row is left for the latest message.
    room = new WindowSize(Math.max(1, window.columns() - 1), Math.max(1, window.rows() - 1));
    rowsReserved = 0;
  }

  /**
   * Shows the status if it is time to: the lines that fit the room on a terminal, and the one line
   * in a log.
   */
  public synchronized void show(Function<WindowSize, List<String>> lines, Supplier<String> line) {
    double now = (double) (System.nanoTime() - started) / 1e9;
    if (quiet || now < nextUpdate) {
      return;
    }
    if (terminal) {
      if (room != null) {
        draw(lines.apply(room), room);
      }
      nextUpdate = now + REDRAW_SECONDS;
    } else {
      err.println("mrip: " + line.get());
      nextUpdate = now + Math.min(LONGEST_GAP_SECONDS, Math.max(FIRST_LINE_SECONDS, now / 2));
    }
    err.flush();
  }

  public synchronized void print(String text) {
    printLine("mrip: " + text);
  }

  /** Prints a line as it is, above the status. */
  public synchronized void printLine(String line) {
    clear();
    err.println(line);
    err.flush();
  }

  /** Prints a warning, unless it has been printed before. */
  public synchronized void warn(String text) {
    if (printedWarnings.add(text)) {
      print("warning: " + text);
    }
  }

  public synchronized void clear() {
    if (drawn) {
      err.print(ERASE);
      err.flush();
    }
    drawn = false;
    rowsReserved = 0;
  }

  private void draw(List<String> lines, WindowSize size) {
    List<String> shown =
        lines.stream()
            .limit(size.rows())
            .map(line -> WindowSize.cut(line, size.columns()))
            .toList();
    int below = shown.size() > rowsReserved ? shown.size() - 1 : 0;
    // Wrapping is off, so that a line takes one row even if it has wide characters.
    err.print(
        ERASE
            + "\n".repeat(below)
            + UP.repeat(below)
            + SAVE_CURSOR
            + WRAP_OFF
            + String.join(NEXT_ROW, shown)
            + RESTORE_CURSOR
            + WRAP_ON);
    rowsReserved = Math.max(rowsReserved, shown.size());
    drawn = true;
  }
}
