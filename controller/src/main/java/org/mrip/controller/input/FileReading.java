package org.mrip.controller.input;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Records how a file was interpreted: the role of each column, and what was skipped. */
public final class FileReading {
  public enum Role {
    MEASURE,
    /** A measure that is averaged over time. */
    LEVEL,
    TIME,
    INDEX,
    WEIGHT,
    /** A column that gives the name of each row's measure. */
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

  void addColumn(String name, Role role) {
    columns.add(new Column(name, role));
  }

  void setTitleLines(long lines) {
    titleLines = lines;
  }

  void warn(String text) {
    warnings.add(file + ": " + text);
  }
}
