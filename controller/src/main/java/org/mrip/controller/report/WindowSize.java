package org.mrip.controller.report;

import java.util.ArrayList;
import java.util.List;

/** The room that text may take, in characters and in lines. */
public record WindowSize(int columns, int rows) {
  public static final WindowSize UNLIMITED = new WindowSize(Integer.MAX_VALUE, Integer.MAX_VALUE);

  /** Breaks text into lines that fit the columns, at spaces where it can. */
  public List<String> wrap(String text) {
    List<String> lines = new ArrayList<>();
    String rest = text;
    while (rest.length() > columns) {
      int space = rest.lastIndexOf(' ', columns);
      int end = space > 0 ? space : columns;
      lines.add(rest.substring(0, end));
      rest = rest.substring(end).stripLeading();
    }
    lines.add(rest);
    return lines;
  }

  /** Returns text that is no longer than the width. Three dots show that its end was cut off. */
  static String cut(String text, int width) {
    return text.length() <= width
        ? text
        : text.substring(0, Math.max(0, width - 3)) + ".".repeat(Math.min(3, width));
  }
}
