package org.mrip.controller.input;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.mrip.controller.text.TextFile;

/** Reads a stream line by line into a bounded buffer. A line ends with LF, CRLF or CR. */
final class LineReader {
  static final int MAX_BYTES = 1 << 20;
  private static final int MAX_QUOTED_BYTES = 80;

  private final InputStream in;
  private byte[] bytes = new byte[1 << 16];
  private int start;
  private int end;
  private int next;
  private int limit;
  private long number;
  private boolean afterCr;
  private boolean complete = true;
  private boolean endOfStream;

  LineReader(InputStream in) {
    this.in = in;
  }

  /** Moves to the next line, or to the next piece of one longer than {@link #MAX_BYTES}. */
  boolean next() throws IOException {
    start = next;
    if (afterCr && (start < limit || fill()) && bytes[start] == '\n') {
      start++;
    }
    number += complete ? 1 : 0;
    return scanFrom(start);
  }

  /** Appends the next line, for a quoted cell that spans lines. Returns false if there is none. */
  boolean extend() throws IOException {
    if (!complete) {
      return false;
    }
    int length = next - start;
    if (afterCr && (next < limit || fill()) && bytes[start + length] == '\n') {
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

  /** Whether the line ended with a line terminator. */
  boolean isComplete() {
    return complete;
  }

  /** Whether this is a piece of a line that is too long. */
  boolean isTooLong() {
    return !complete && !endOfStream;
  }

  String text() {
    return TextFile.decode(bytes, start, end);
  }

  /** Returns the start of the line in quotes, safe to print. */
  String quoted() {
    return '"'
        + TextFile.decode(bytes, start, Math.min(end, start + MAX_QUOTED_BYTES))
            .replaceAll("\\p{Cc}", " ")
        + (end - start > MAX_QUOTED_BYTES ? "..." : "")
        + '"';
  }

  private boolean scanFrom(int from) throws IOException {
    int at = from;
    while (true) {
      byte[] b = bytes;
      for (int stop = limit; at < stop; at++) {
        if (b[at] <= '\r' && (b[at] == '\n' || b[at] == '\r')) {
          afterCr = b[at] == '\r';
          complete = true;
          end = at;
          next = at + 1;
          return true;
        }
      }
      int length = at - start;
      if (!fill()) {
        afterCr = false;
        complete = false;
        end = limit;
        next = limit;
        return length > 0;
      }
      at = start + length;
    }
  }

  /** Reads more bytes. Returns false at the end of the stream, or if the line fills the buffer. */
  private boolean fill() throws IOException {
    System.arraycopy(bytes, start, bytes, 0, limit - start);
    limit -= start;
    start = 0;
    if (limit == MAX_BYTES || endOfStream) {
      return false;
    }
    if (limit == bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * limit);
    }
    int read = in.read(bytes, limit, bytes.length - limit);
    endOfStream = read < 0;
    limit += Math.max(0, read);
    return !endOfStream;
  }
}
