package org.mrip.controller.input;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.mrip.controller.text.TextFile;

/** Walks the lines of a stream in place, in bounded memory. A line ends with LF, CRLF or CR. */
final class Lines {
  static final int LONGEST = 1 << 20;
  private static final int SHOWN = 80;

  private final InputStream in;
  private byte[] bytes = new byte[1 << 16];
  private int start;
  private int end;
  private int next;
  private int limit;
  private long number;
  private boolean afterReturn;
  private boolean complete = true;
  private boolean exhausted;

  Lines(InputStream in) {
    this.in = in;
  }

  /** Moves to the next line, or to the next piece of one that is longer than {@link #LONGEST}. */
  boolean next() throws IOException {
    start = next;
    if (afterReturn && (start < limit || fill()) && bytes[start] == '\n') {
      start++;
    }
    number += complete ? 1 : 0;
    return scanFrom(start);
  }

  /**
   * Takes the next line into this one, as a quoted cell may need. Returns whether there was one.
   */
  boolean extend() throws IOException {
    if (!complete) {
      return false;
    }
    int length = next - start;
    if (afterReturn && (next < limit || fill()) && bytes[start + length] == '\n') {
      length++;
    }
    number++;
    return scanFrom(start + length);
  }

  byte[] bytes() {
    return bytes;
  }

  int start() {
    return start;
  }

  int end() {
    return end;
  }

  long number() {
    return number;
  }

  /** Whether the line had its line end. */
  boolean isComplete() {
    return complete;
  }

  /** Whether this is a piece of a line that is too long. */
  boolean isCut() {
    return !complete && !exhausted;
  }

  String text() {
    return TextFile.decode(bytes, start, end);
  }

  /** Returns the start of the line in quotes, safe to print. */
  String quoted() {
    return '"'
        + TextFile.decode(bytes, start, Math.min(end, start + SHOWN)).replaceAll("\\p{Cc}", " ")
        + (end - start > SHOWN ? "..." : "")
        + '"';
  }

  private boolean scanFrom(int from) throws IOException {
    int at = from;
    while (true) {
      byte[] b = bytes;
      for (int stop = limit; at < stop; at++) {
        if (b[at] <= '\r' && (b[at] == '\n' || b[at] == '\r')) {
          afterReturn = b[at] == '\r';
          complete = true;
          end = at;
          next = at + 1;
          return true;
        }
      }
      int length = at - start;
      if (!fill()) {
        afterReturn = false;
        complete = false;
        end = limit;
        next = limit;
        return length > 0;
      }
      at = start + length;
    }
  }

  /**
   * Reads more, keeping the present line. Returns false at the end, or if that line fills all the
   * room.
   */
  private boolean fill() throws IOException {
    System.arraycopy(bytes, start, bytes, 0, limit - start);
    limit -= start;
    start = 0;
    if (limit == LONGEST || exhausted) {
      return false;
    }
    if (limit == bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * limit);
    }
    int read = in.read(bytes, limit, bytes.length - limit);
    exhausted = read < 0;
    limit += Math.max(0, read);
    return !exhausted;
  }
}
