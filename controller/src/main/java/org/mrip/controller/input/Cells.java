package org.mrip.controller.input;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mrip.controller.text.TextFile;
import org.mrip.proto.Limits;

/** The cells of one line, as places in its bytes, without their padding and quotes. */
final class Cells {
  /** As a separator: any run of spaces and tabs. */
  static final byte BLANKS = ' ';

  private static final int MOST = 2 * Limits.MEASURES;

  private byte[] bytes = {};
  private int[] starts = new int[8];
  private int[] ends = new int[8];
  private int count;

  /**
   * Splits a line. Returns false if a quote is left open. Cells past twice the limit on measures
   * merge.
   */
  boolean split(byte[] line, int from, int to, byte separator) {
    bytes = line;
    count = 0;
    for (int at = from; at <= to; at++) {
      while (at < to && isBlank(line[at]) && (separator == BLANKS || line[at] != separator)) {
        at++;
      }
      if (at == to && separator == BLANKS) {
        break;
      }
      int start = at;
      if (at < to && line[at] == '"') {
        at = afterQuotes(at, to);
        if (at < 0) {
          return false;
        }
      }
      while (at < to && line[at] != separator && !(separator == BLANKS && line[at] == '\t')) {
        at++;
      }
      add(start, at);
    }
    return true;
  }

  boolean split(Lines line, byte separator) {
    return split(line.bytes(), line.start(), line.end(), separator);
  }

  int count() {
    return count;
  }

  /** Returns how many cells there are up to the last that is not empty. */
  int filled() {
    int filled = count;
    while (filled > 0 && isEmpty(filled - 1)) {
      filled--;
    }
    return filled;
  }

  boolean isEmpty(int cell) {
    return starts[cell] == ends[cell];
  }

  /** Returns the cell's finite number, or NaN. */
  double number(int cell, byte point) {
    return Numbers.parse(bytes, starts[cell], ends[cell], point);
  }

  String text(int cell) {
    return TextFile.decode(bytes, starts[cell], ends[cell]).replace("\"\"", "\"");
  }

  List<String> texts() {
    return IntStream.range(0, count).mapToObj(this::text).toList();
  }

  int hash(int cell) {
    int hash = 0;
    for (int i = starts[cell]; i < ends[cell]; i++) {
      hash = 31 * hash + bytes[i];
    }
    return hash;
  }

  boolean holds(int cell, byte[] text) {
    return Arrays.equals(bytes, starts[cell], ends[cell], text, 0, text.length);
  }

  byte[] copy(int cell) {
    return Arrays.copyOfRange(bytes, starts[cell], ends[cell]);
  }

  private int afterQuotes(int open, int to) {
    for (int at = open + 1; at < to; at++) {
      if (bytes[at] == '"' && (++at == to || bytes[at] != '"')) {
        return at;
      }
    }
    return -1;
  }

  private void add(int from, int to) {
    int start = from;
    int end = to;
    while (end > start && isBlank(bytes[end - 1])) {
      end--;
    }
    if (end - start >= 2 && bytes[start] == '"' && bytes[end - 1] == '"') {
      do {
        start++;
      } while (start < end - 1 && isBlank(bytes[start]));
      do {
        end--;
      } while (end > start && isBlank(bytes[end - 1]));
    }
    if (count == starts.length && count < MOST) {
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
    }
    if (count < MOST) {
      starts[count++] = start;
    }
    ends[count - 1] = end;
  }

  private static boolean isBlank(byte b) {
    return b == ' ' || b == '\t' || b == 0x1a; // The last is DOS's end of file.
  }
}
