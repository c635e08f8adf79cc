package org.mrip.controller.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.input.FileReading;
import org.mrip.controller.text.Figures;
import org.mrip.controller.text.Values;

/** Describes how the columns of input files were interpreted. */
public final class ReadingReport {
  private ReadingReport() {}

  /** Returns a line for each group of files that were read in the same way. */
  public static String text(List<FileReading> readings) {
    Map<String, List<String>> files = new LinkedHashMap<>();
    readings.forEach(
        reading ->
            files.computeIfAbsent(describe(reading), key -> new ArrayList<>()).add(reading.file()));
    return files.entrySet().stream()
        .map(group -> "Read " + Figures.list(group.getValue()) + " as " + group.getKey() + "\n")
        .collect(Collectors.joining());
  }

  public static List<Map<String, @Nullable Object>> json(List<FileReading> readings) {
    return readings.stream()
        .map(
            reading ->
                Json.object(
                    "file",
                    reading.file(),
                    "titleLines",
                    reading.titleLines(),
                    "columns",
                    reading.columns().stream()
                        .map(column -> Json.object("name", column.name(), "role", column.role()))
                        .toList()))
        .toList();
  }

  private static String describe(FileReading reading) {
    Map<FileReading.Role, List<String>> names = new TreeMap<>();
    reading
        .columns()
        .forEach(
            column ->
                names.computeIfAbsent(column.role(), key -> new ArrayList<>()).add(column.name()));
    StringJoiner parts = new StringJoiner("; ");
    names.forEach((role, columns) -> parts.add(label(role) + ": " + Figures.list(columns)));
    List<String> times = names.get(FileReading.Role.TIME);
    if (names.containsKey(FileReading.Role.WEIGHT)) {
      parts.add("the means are weighted");
    } else if (times != null && names.containsKey(FileReading.Role.MEASURE)) {
      parts.add("every row counts equally (for averages over time, add --time)");
    }
    return parts
        + (reading.titleLines() > 0
            ? "; " + Figures.count(reading.titleLines(), "title line") + " passed over"
            : "");
  }

  private static String label(FileReading.Role role) {
    return switch (role) {
      case MEASURE -> "measures";
      case LEVEL -> "time averages";
      case NAMES -> "measures' names";
      default -> Values.name(role);
    };
  }
}
