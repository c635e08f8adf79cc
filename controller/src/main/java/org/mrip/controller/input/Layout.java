package org.mrip.controller.input;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mrip.controller.config.ColumnChoices;

/** Where a table's header and its data start. */
final class Layout {
  private static final Pattern UNIT = Pattern.compile("[(\\[].*[)\\]]|[mµun]?s|sec|min|h|%|-|");

  private final TablePreview head;

  /** The columns that hold numbers. */
  final List<Integer> numeric;

  /** The header's cells, or none. */
  final List<String> header;

  final long firstLine;
  final long titleLines;
  final List<TablePreview.Row> data;

  Layout(TablePreview head) {
    this.head = head;
    numeric = IntStream.range(0, head.width()).filter(head::isNumeric).boxed().toList();
    TablePreview.Row clean =
        head.data.stream()
            .filter(
                row ->
                    !isUnnamedHeader(row)
                        && numeric.stream()
                            .allMatch(c -> row.isNumber(c) || TablePreview.isMissing(row.cell(c))))
            .findFirst()
            .orElse(head.data.get(0));
    List<TablePreview.Row> above =
        head.rows.stream().filter(row -> row.line() < clean.line()).toList();
    List<TablePreview.Row> headers = above.stream().filter(row -> isHeader(row, clean)).toList();
    TablePreview.Row named =
        headers.stream()
            .filter(row -> !isUnits(row))
            .reduce((first, second) -> second)
            .orElse(headers.isEmpty() ? null : headers.get(0));
    long after = headers.isEmpty() ? 0 : headers.get(headers.size() - 1).line();
    header =
        named == null
            ? List.of()
            : head.width() == 1 ? List.of(String.join(" ", named.cells())) : named.cells();
    // What looks like data is read as data, so that a broken first row is an error and no title.
    firstLine =
        above.stream()
            .filter(
                row ->
                    row.line() > after
                        && !row.comment()
                        && (named != null
                            ? !isRule(row) && !isUnits(row)
                            : row.cells().stream().anyMatch(Numbers::isAttempt)
                                && Numbers.isAttempt(
                                    row.cell(numeric.isEmpty() ? 0 : numeric.get(0)))
                                && row.cells().size() <= head.width() + 1))
            .mapToLong(TablePreview.Row::line)
            .findFirst()
            .orElse(clean.line());
    titleLines =
        above.stream()
            .filter(row -> row.line() < firstLine && !row.equals(named) && !row.comment())
            .count();
    data = head.data.stream().filter(row -> row.line() >= firstLine).toList();
  }

  private boolean isHeader(TablePreview.Row row, TablePreview.Row clean) {
    if (head.width() == 1) {
      return !row.cells().stream().allMatch(Numbers::isAttempt)
          && !isRule(row)
          && (!row.comment() || row.cells().size() == 1)
          && (row.cells().size() == 1
              || !head.rows.get(head.rows.indexOf(row) + 1).afterBlank(row));
    }
    long filled =
        IntStream.range(0, head.width())
            .filter(c -> c == 0 || !row.cell(c).isEmpty() || clean.cell(c).isEmpty())
            .count();
    boolean fits =
        (row.comment() || head.separator == ColumnChoices.Separator.SPACE)
            ? row.cells().size() == head.width()
            : filled == head.width();
    return isUnnamedHeader(row)
        || (fits
            && !isRule(row)
            && numeric.stream().noneMatch(c -> Numbers.isAttempt(row.cell(c))));
  }

  /** Whether a row is ",0,1,...", which pandas writes above columns that have no names. */
  private boolean isUnnamedHeader(TablePreview.Row row) {
    return row.line() == 1
        && row.cells().size() > 1
        && IntStream.range(0, row.cells().size())
            .allMatch(c -> row.cell(c).equals(c == 0 ? "" : String.valueOf(c - 1)));
  }

  private static boolean isUnits(TablePreview.Row row) {
    return row.cells().stream().allMatch(cell -> UNIT.matcher(cell).matches());
  }

  private static boolean isRule(TablePreview.Row row) {
    return String.join("", row.cells()).matches("[-=+_|]{3,}");
  }
}
