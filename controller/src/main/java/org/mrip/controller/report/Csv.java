package org.mrip.controller.report;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.text.Values;

/** Writes CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
public final class Csv {
  private static final CSVFormat FORMAT = CSVFormat.RFC4180;
  private static final Pattern FORMULA =
      Pattern.compile("\\s*[=+\\-@](?![0-9.]+$).*", Pattern.DOTALL);

  private Csv() {}

  /** Returns one row, with its line end. A number that is not finite becomes an empty cell. */
  public static String row(Collection<? extends @Nullable Object> cells) {
    return FORMAT.format(cells.stream().map(Csv::cell).toArray()) + "\n";
  }

  /** Returns a header and a row for each object, under the names of the first. */
  public static String table(List<Map<String, @Nullable Object>> objects) {
    return objects.isEmpty()
        ? ""
        : row(objects.get(0).keySet())
            + objects.stream().map(object -> row(object.values())).collect(Collectors.joining());
  }

  private static String cell(@Nullable Object value) {
    if (value == null || (value instanceof Double number && !Double.isFinite(number))) {
      return "";
    }
    if (value instanceof String text && FORMULA.matcher(text).matches()) {
      return "'" + text;
    }
    return value instanceof Enum<?> constant ? Values.name(constant) : value.toString();
  }
}
