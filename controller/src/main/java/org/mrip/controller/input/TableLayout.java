package org.mrip.controller.input;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mrip.controller.config.ColumnChoices;

/** Finds a table's header and its first line of data. */
final class TableLayout {
  private static final Pattern UNIT = Pattern.compile("[(\\[].*[)\\]]|[mµun]?s|sec|min|h|%|-|");

  private final TablePreview preview;

  final List<Integer> numericColumns;

  /** The header's cells; empty if there is no header. */
  final List<String> header;

  final long firstLine;
  final long titleLines;
  final List<TablePreview.Row> data;

  TableLayout(TablePreview preview) {
    this.preview = preview;
    numericColumns =
        IntStream.range(0, preview.width()).filter(preview::isNumeric).boxed().toList();
    TablePreview.Row firstValid =
        preview.data.stream()
            .filter(
                row ->
                    !isPandasHeader(row)
                        && numericColumns.stream()
                            .allMatch(c -> row.isNumber(c) || TablePreview.isMissing(row.cell(c))))
            .findFirst()
            .orElse(preview.data.get(0));
    List<TablePreview.Row> above =
        preview.rows.stream().filter(row -> row.line() < firstValid.line()).toList();
    List<TablePreview.Row> headers =
        above.stream().filter(row -> isHeader(row, firstValid)).toList();
    TablePreview.Row headerRow =
        headers.stream()
            .filter(row -> !isUnits(row))
            .reduce((first, second) -> second)
            .orElse(headers.isEmpty() ? null : headers.get(0));
    long lastHeaderLine = headers.isEmpty() ? 0 : headers.get(headers.size() - 1).line();
    header =
        headerRow == null
            ? List.of()
            : preview.width() == 1
                ? List.of(String.join(" ", headerRow.cells()))
                : headerRow.cells();
    // Start at any row that resembles data, so that a malformed first row is reported, not skipped.
    firstLine =
        above.stream()
            .filter(
                row ->
                    row.line() > lastHeaderLine
                        && !row.comment()
                        && (headerRow != null
                            ? !isHorizontalRule(row) && !isUnits(row)
                            : row.cells().stream().anyMatch(Numbers::looksNumeric)
                                && Numbers.looksNumeric(
                                    row.cell(numericColumns.isEmpty() ? 0 : numericColumns.get(0)))
                                && row.cells().size() <= preview.width() + 1))
            .mapToLong(TablePreview.Row::line)
            .findFirst()
            .orElse(firstValid.line());
    titleLines =
        above.stream()
            .filter(row -> row.line() < firstLine && !row.equals(headerRow) && !row.comment())
            .count();
    data = preview.data.stream().filter(row -> row.line() >= firstLine).toList();
  }

  private boolean isHeader(TablePreview.Row row, TablePreview.Row firstValid) {
    if (preview.width() == 1) {
      return !row.cells().stream().allMatch(Numbers::looksNumeric)
          && !isHorizontalRule(row)
          && (!row.comment() || row.cells().size() == 1)
          && (row.cells().size() == 1
              || !preview.rows.get(preview.rows.indexOf(row) + 1).afterBlank(row));
    }
    long filled =
        IntStream.range(0, preview.width())
            .filter(c -> c == 0 || !row.cell(c).isEmpty() || firstValid.cell(c).isEmpty())
            .count();
    boolean fits =
        (row.comment() || preview.separator == ColumnChoices.Separator.SPACE)
            ? row.cells().size() == preview.width()
            : filled == preview.width();
    return isPandasHeader(row)
        || (fits
            && !isHorizontalRule(row)
            && numericColumns.stream().noneMatch(c -> Numbers.looksNumeric(row.cell(c))));
  }

  /** Whether a row is ",0,1,...", which pandas writes above columns that have no names. */
  private boolean isPandasHeader(TablePreview.Row row) {
    return row.line() == 1
        && row.cells().size() > 1
        && IntStream.range(0, row.cells().size())
            .allMatch(c -> row.cell(c).equals(c == 0 ? "" : String.valueOf(c - 1)));
  }

  private static boolean isUnits(TablePreview.Row row) {
    return row.cells().stream().allMatch(cell -> UNIT.matcher(cell).matches());
  }

  private static boolean isHorizontalRule(TablePreview.Row row) {
    return String.join("", row.cells()).matches("[-=+_|]{3,}");
  }
}
