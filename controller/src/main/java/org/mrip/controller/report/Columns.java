package org.mrip.controller.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/** Lays out text in aligned columns. */
public final class Columns {
  private final String alignments;
  private final List<List<String>> rows = new ArrayList<>();

  /** Takes one letter a column: {@code l} to align left, {@code r} to align right. */
  public Columns(String alignments) {
    this.alignments = alignments;
  }

  public Columns row(String... cells) {
    return row(List.of(cells));
  }

  public Columns row(List<String> cells) {
    rows.add(cells);
    return this;
  }

  public List<String> lines() {
    int[] widths = new int[alignments.length()];
    Arrays.setAll(widths, i -> rows.stream().mapToInt(row -> row.get(i).length()).max().orElse(0));
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      StringJoiner line = new StringJoiner("  ");
      for (int i = 0; i < widths.length; i++) {
        String padding = " ".repeat(widths[i] - row.get(i).length());
        line.add(alignments.charAt(i) == 'l' ? row.get(i) + padding : padding + row.get(i));
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines;
  }

  @Override
  public String toString() {
    return String.join("\n", lines()) + "\n";
  }
}
