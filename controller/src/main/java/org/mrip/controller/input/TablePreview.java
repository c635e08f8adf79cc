package org.mrip.controller.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.ColumnChoices;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Figures;

/** The first lines of a file, split with one choice of separator and decimal mark. */
final class TablePreview {
  private static final Pattern COMMENT =
      Pattern.compile("\\s*(#(?![A-Z/0]+[!?]?([,;\\t]|$))|%|//).*", Pattern.DOTALL);
  private static final Pattern MISSING =
      Pattern.compile("|na|n/a|#n/a|null|none|-", Pattern.CASE_INSENSITIVE);
  private static final Pattern GROUPED =
      Pattern.compile("-?[0-9]{1,3}(([,.' \u00a0])[0-9]{3})+((?!\\2)[.,][0-9]+)?");
  private static final Pattern THOUSANDS = Pattern.compile("-?[1-9][0-9]{0,2},[0-9]{3}");

  /**
   * One line that is not blank.
   *
   * @param afterGap whether a blank line or one with no number came before it
   */
  record Row(
      long line, List<String> cells, List<Double> numbers, boolean comment, boolean afterGap) {
    boolean isNumber(int column) {
      return column < numbers.size() && !numbers.get(column).isNaN();
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    boolean afterBlank(Row before) {
      return line > before.line + 1;
    }

    Row withEmptyFirstCell() {
      return new Row(
          line,
          Stream.concat(Stream.of(""), cells.stream()).toList(),
          List.of(),
          comment,
          afterGap);
    }

    boolean hasNumber() {
      return !comment && numbers.stream().anyMatch(number -> !number.isNaN());
    }
  }

  final ColumnChoices.Separator separator;
  final ColumnChoices.Decimal decimal;
  final List<Row> rows = new ArrayList<>();

  /** The rows that have the commonest number of cells, among those with a number. */
  final List<Row> data;

  private TablePreview(
      List<String> lines, ColumnChoices.Separator separator, ColumnChoices.Decimal decimal) {
    this.separator = separator;
    this.decimal = decimal;
    Cells cells = new Cells();
    boolean gap = false;
    for (int i = 0; i < lines.size(); i++) {
      boolean comment = isComment(lines.get(i));
      byte[] bytes =
          (comment
                  ? lines.get(i).replaceFirst("^\\s*[#%/]+ (?=\\S)|^\\s*[#%/]+(?=\\w)", "")
                  : lines.get(i))
              .getBytes(UTF_8);
      if (!cells.split(bytes, 0, bytes.length, separator.symbol) || cells.usedCount() == 0) {
        gap = true;
        continue;
      }
      Row row =
          new Row(
              i + 1L,
              cells.texts(),
              IntStream.range(0, cells.count())
                  .mapToObj(cell -> cells.number(cell, decimal.symbol))
                  .toList(),
              comment,
              gap);
      // R's write.table quotes its header and its row names, and gives the names no heading.
      if (i == 1
          && rows.size() == 1
          && rows.get(0).cells.size() == row.cells.size() - 1
          && !rows.get(0).hasNumber()
          && lines.get(0).startsWith("\"")
          && lines.get(1).startsWith("\"")) {
        rows.set(0, rows.get(0).withEmptyFirstCell());
      }
      rows.add(row);
      gap = !row.hasNumber();
    }
    data =
        rows.stream()
            .filter(Row::hasNumber)
            .collect(
                Collectors.groupingBy(row -> row.cells.size(), TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .max(
                Comparator.<List<Row>>comparingInt(List::size)
                    .thenComparingLong(group -> group.get(0).line))
            .orElse(List.of());
  }

  /** Finds the best separator and decimal mark, or throws {@link BadInput} if they are unclear. */
  static TablePreview of(List<String> lines, ColumnChoices choices) {
    TablePreview best = null;
    for (ColumnChoices.Separator separator : ColumnChoices.Separator.values()) {
      boolean plausible =
          separator == ColumnChoices.Separator.SPACE
              || lines.stream().anyMatch(line -> line.indexOf(separator.symbol) >= 0);
      if (choices.separator() == null ? plausible : choices.separator() == separator) {
        TablePreview preview = split(lines, separator, choices.decimal());
        best = best == null || preview.score() > best.score() ? preview : best;
      }
    }
    TablePreview found = requireNonNull(best);
    if (found.data.isEmpty()) {
      throw new BadInput(
          found.rows.isEmpty()
              ? "it is empty"
              : "there is no column of numbers in its first "
                  + Figures.count(lines.size(), "line"));
    }
    if (choices.decimal() != null || found.decimal == ColumnChoices.Decimal.POINT) {
      return found;
    }
    return choices.separator() == null
        ? found.resolveAmbiguousComma(lines)
        : found.checkThousands();
  }

  static boolean isComment(String line) {
    return COMMENT.matcher(line).matches();
  }

  static boolean isMissing(String cell) {
    return MISSING.matcher(cell).matches();
  }

  int width() {
    return data.isEmpty() ? 0 : data.get(0).cells.size();
  }

  /** Whether at least half of a column's non-missing cells are numbers, or look like them. */
  boolean isNumeric(int column) {
    long words =
        data.stream()
            .filter(
                row ->
                    !row.isNumber(column)
                        && !isMissing(row.cell(column))
                        && !Numbers.isNotFinite(row.cell(column))
                        && !GROUPED.matcher(row.cell(column)).matches())
            .count();
    return 2 * words <= data.stream().filter(row -> !isMissing(row.cell(column))).count();
  }

  private static TablePreview split(
      List<String> lines,
      ColumnChoices.Separator separator,
      ColumnChoices.@Nullable Decimal decimal) {
    TablePreview first =
        new TablePreview(lines, separator, decimal == null ? ColumnChoices.Decimal.POINT : decimal);
    if (decimal != null || lines.stream().noneMatch(line -> line.contains(","))) {
      return first;
    }
    TablePreview comma = new TablePreview(lines, separator, ColumnChoices.Decimal.COMMA);
    // "1, 2" is a list, and not the number "1," before another.
    boolean list = comma.data.stream().anyMatch(row -> row.cell(0).endsWith(","));
    return !list && comma.numberCount() > first.numberCount() ? comma : first;
  }

  private long numberCount() {
    return data.stream()
        .flatMap(row -> row.numbers.stream())
        .filter(number -> !number.isNaN())
        .count();
  }

  /** Counts the data rows. A row counts for less if a cell contains another separator. */
  private double score() {
    String otherSeparators =
        separator == ColumnChoices.Separator.COMMA || decimal == ColumnChoices.Decimal.COMMA
            ? ";\t|"
            : ",;\t|";
    double score = 0;
    for (Row row : data) {
      score +=
          row.cells.stream()
                  .anyMatch(cell -> cell.chars().anyMatch(c -> otherSeparators.indexOf(c) >= 0))
              ? (separator == ColumnChoices.Separator.SPACE ? 0.25 : 0.5)
              : 1;
    }
    // A separator that gives only one column may occur only in a title, so it scores less.
    return width() == 1 && separator != ColumnChoices.Separator.SPACE ? score / 2 : score;
  }

  /** Decides whether "1,5" alone on a line is one number or two. */
  private TablePreview resolveAmbiguousComma(List<String> lines) {
    Optional<Row> example = data.stream().filter(row -> row.cell(0).contains(",")).findFirst();
    if (width() > 1
        || example.isEmpty()
        || lines.get((int) example.get().line - 1).contains("\"")) {
      return checkThousands();
    }
    TablePreview pairs =
        new TablePreview(lines, ColumnChoices.Separator.COMMA, ColumnChoices.Decimal.POINT);
    Optional<Row> header =
        pairs.rows.stream()
            .filter(row -> !row.hasNumber() && row.line < data.get(0).line)
            .reduce((first, second) -> second);
    if (header.isPresent()) {
      return header.get().cells.size() == 2 ? pairs : checkThousands();
    }
    if (data.stream().anyMatch(row -> row.cell(0).matches(".*,0[0-9]+"))) {
      return checkThousands(); // A whole number does not start with 0.
    }
    throw new BadInput(
        "line "
            + example.get().line
            + ": \""
            + example.get().cell(0)
            + "\" may be one number or two; say --decimal comma or --separator comma");
  }

  private TablePreview checkThousands() {
    List<String> commas =
        data.stream()
            .flatMap(row -> row.cells.stream())
            .filter(cell -> cell.contains(",") && Numbers.looksNumeric(cell))
            .toList();
    if (separator != ColumnChoices.Separator.SEMICOLON
        && !commas.isEmpty()
        && commas.stream().allMatch(cell -> THOUSANDS.matcher(cell).matches())) {
      long line =
          data.stream()
              .filter(row -> row.cells.contains(commas.get(0)))
              .findFirst()
              .orElseThrow()
              .line;
      throw new BadInput(
          "line "
              + line
              + ": the comma in \""
              + commas.get(0)
              + "\" may mark decimals or thousands; say --decimal comma, or save the numbers"
              + " without grouping");
    }
    return this;
  }
}
