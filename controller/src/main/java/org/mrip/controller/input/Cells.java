package org.mrip.controller.input;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mrip.controller.text.TextFile;
import org.mrip.proto.Limits;

/** The cells of one line, as offsets into its bytes, without their padding and quotes. */
final class Cells {
  /** As a separator: any run of spaces and tabs. */
  static final byte BLANKS = ' ';

  private static final int MAX_CELLS = 2 * Limits.MEASURES;

  private byte[] bytes = {};
  private int[] starts = new int[8];
  private int[] ends = new int[8];
  private int count;

  /** Splits a line, or returns false if a quote is unclosed. Cells beyond the limit are merged. */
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
        at = skipQuoted(at, to);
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

  boolean split(LineReader line, byte separator) {
    return split(line.bytes(), line.start(), line.end(), separator);
  }

  int count() {
    return count;
  }

  /** Returns how many cells there are up to the last that is not empty. */
  int usedCount() {
    int used = count;
    while (used > 0 && isEmpty(used - 1)) {
      used--;
    }
    return used;
  }

  boolean isEmpty(int cell) {
    return starts[cell] == ends[cell];
  }

  /** Returns the cell's finite number, or NaN. */
  double number(int cell, byte decimalMark) {
    return Numbers.parse(bytes, starts[cell], ends[cell], decimalMark);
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

  boolean contentEquals(int cell, byte[] text) {
    return Arrays.equals(bytes, starts[cell], ends[cell], text, 0, text.length);
  }

  byte[] copy(int cell) {
    return Arrays.copyOfRange(bytes, starts[cell], ends[cell]);
  }

  private int skipQuoted(int open, int to) {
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
    if (count == starts.length && count < MAX_CELLS) {
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
    }
    if (count < MAX_CELLS) {
      starts[count++] = start;
    }
    ends[count - 1] = end;
  }

  private static boolean isBlank(byte b) {
    return b == ' ' || b == '\t' || b == 0x1a; // 0x1a is the DOS end-of-file mark.
  }
}
