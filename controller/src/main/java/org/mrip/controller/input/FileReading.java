package org.mrip.controller.input;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** How a file was taken: what each column became, and what was left out. */
public final class FileReading {
  public enum Role {
    MEASURE,
    /** A measure that is averaged over time. */
    LEVEL,
    TIME,
    INDEX,
    WEIGHT,
    /** It names the measure of each row. */
    NAMES,
    TEXT
  }

  public record Column(String name, Role role) {}

  private final String file;
  private final Set<Column> columns = new LinkedHashSet<>();
  private final List<String> warnings = new ArrayList<>();
  private long titleLines;

  public FileReading(String file) {
    this.file = file;
  }

  public String file() {
    return file;
  }

  public List<Column> columns() {
    return List.copyOf(columns);
  }

  public List<String> warnings() {
    return warnings;
  }

  public long titleLines() {
    return titleLines;
  }

  void took(String name, Role role) {
    columns.add(new Column(name, role));
  }

  void skippedTitle(long lines) {
    titleLines = lines;
  }

  void warn(String text) {
    warnings.add(file + ": " + text);
  }
}
