package org.mrip.controller.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.ColumnChoices;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Figures;
import org.mrip.controller.text.Values;
import org.mrip.engine.Engine;
import org.mrip.engine.Level;
import org.mrip.engine.Measure;

/** Reads a table of delimited text into an engine. */
final class TableReader {
  private static final int MAX_LINES_IN_CELL = 100;

  private final TablePreview preview;
  private final TableLayout layout;
  private final ColumnRoles roles;
  private final Engine engine;
  private final FileReading reading;
  private final Cells cells = new Cells();
  private final MeasureCache measuresByName;
  private final byte decimalMark;
  private final int width;
  private final int timeColumn;
  private final int weightColumn;
  private final int namesColumn;
  private final int[] valueColumns;
  private final boolean timeAveraged;
  private final boolean numbered;
  private final Set<String> wanted;
  private final byte[] headerStart;
  private final @Nullable Double regenerateAt;
  private final int cycleColumn;

  // These are indexed by column. Each entry is created when its first number is read.
  private final @Nullable Measure[] measures;
  private final @Nullable Level[] levels;

  private List<String> header;
  private List<String> names = List.of();
  private int dataSet = 1;
  private double lastTime = Double.NEGATIVE_INFINITY;
  private boolean afterBlank;
  private boolean warnedOfTime;
  private long missing;
  private long firstMissing;

  TableReader(List<String> firstLines, ColumnChoices choices, Engine engine, FileReading reading) {
    this.engine = engine;
    this.reading = reading;
    preview = TablePreview.of(firstLines, choices);
    width = preview.width();
    layout = new TableLayout(preview);
    roles = new ColumnRoles(preview, layout, choices);
    measuresByName = new MeasureCache(engine);
    decimalMark = preview.decimal.symbol;
    timeColumn = roles.find(FileReading.Role.TIME);
    weightColumn = roles.find(FileReading.Role.WEIGHT);
    namesColumn = roles.find(FileReading.Role.NAMES);
    timeAveraged = roles.find(FileReading.Role.LEVEL) >= 0;
    numbered = roles.of(0) == FileReading.Role.INDEX || roles.of(0) == FileReading.Role.TIME;
    wanted = choices.measures();
    valueColumns = IntStream.range(0, roles.count()).filter(roles::isObserved).toArray();
    measures = new Measure[roles.count()];
    levels = new Level[roles.count()];
    header = layout.header;
    headerStart =
        (header.isEmpty() ? "" : width == 1 ? header.get(0).split(" ", -1)[0] : header.get(0))
            .getBytes(UTF_8);
    reading.setTitleLines(layout.titleLines);
    startDataSet();
    regenerateAt = choices.regenerateAt();
    cycleColumn =
        Arrays.stream(valueColumns)
            .filter(c -> wanted.contains(names.get(c)))
            .findFirst()
            .orElse(valueColumns[0]);
  }

  void read(LineReader lines) throws IOException {
    while (engine.running() && RecordedFile.next(lines)) {
      if (lines.number() >= layout.firstLine && !readSingleNumber(lines) && !isComment(lines)) {
        split(lines);
        readRow(lines);
      }
    }
    if (missing > 0) {
      reading.warn(
          Figures.count(missing, "cell")
              + " with no value left out, the first on line "
              + firstMissing);
    }
  }

  /** The fast path for a file with one number on each line. Returns whether it applied. */
  private boolean readSingleNumber(LineReader lines) {
    Measure only = width == 1 && regenerateAt == null ? measures[0] : null;
    if (only == null || lines.start() == lines.end() || lines.bytes()[lines.start()] == ' ') {
      return false;
    }
    double value = Numbers.parse(lines.bytes(), lines.start(), lines.end(), decimalMark);
    if (Double.isNaN(value)) {
      return false;
    }
    only.observe(value);
    return true;
  }

  private static boolean isComment(LineReader lines) {
    for (int at = lines.start(); at < lines.end(); at++) {
      byte first = lines.bytes()[at];
      if (first != ' ') {
        return (first == '#' || first == '%' || first == '/')
            && TablePreview.isComment(lines.text());
      }
    }
    return false;
  }

  private void split(LineReader lines) throws IOException {
    long first = lines.number();
    for (int extra = 0; !cells.split(lines, preview.separator.symbol); extra++) {
      if (extra == MAX_LINES_IN_CELL || !lines.extend()) {
        throw new BadInput("line " + first + ": a quote is never closed");
      }
    }
  }

  private void readRow(LineReader lines) {
    int used = cells.usedCount();
    if (used == 0) {
      afterBlank = true;
      return;
    }
    if (cells.contentEquals(0, headerStart) && isNewHeader()) {
      return;
    }
    if (used > roles.count() || cells.count() < width) {
      throw new BadInput(
          "line "
              + lines.number()
              + ": "
              + lines.quoted()
              + " has "
              + Figures.count(cells.count(), "cell")
              + ", where other lines have "
              + width);
    }
    // In a numbered table, a word in the first column marks a row such as "Total", not data.
    if (numbered
        && Double.isNaN(cells.number(0, decimalMark))
        && !TablePreview.isMissing(cells.text(0))) {
      throw notANumber(lines, 0);
    }
    double time = timeColumn < 0 ? 0 : time(lines);
    afterBlank = false;
    if (regenerateAt != null
        && cycleColumn < used
        && cells.number(cycleColumn, decimalMark) == regenerateAt) {
      // Create the measure first, because regenerate() marks only measures that exist.
      var unused = timeAveraged ? level(cycleColumn) : measure(cycleColumn);
      engine.regenerate();
    }
    for (int c : valueColumns) {
      double value = c < used ? cells.number(c, decimalMark) : Double.NaN;
      if (Double.isNaN(value)) {
        skipOrReject(lines, c);
      } else if (timeAveraged) {
        level(c).set(time, value);
      } else if (weightColumn < 0) {
        measure(c).observe(value);
      } else {
        measure(c).observe(value, required(lines, weightColumn));
      }
    }
  }

  private double time(LineReader lines) {
    double time =
        timeAveraged ? required(lines, timeColumn) : cells.number(timeColumn, decimalMark);
    if (time < lastTime) {
      if (afterBlank) {
        dataSet++;
        startDataSet();
      } else if (!timeAveraged && !warnedOfTime) {
        warnedOfTime = true;
        reading.warn(
            '"'
                + names.get(timeColumn)
                + "\" goes backwards on line "
                + lines.number()
                + "; if another replication starts there, give it a file of its own");
      }
    }
    lastTime = time;
    return time;
  }

  /** Accepts the line as a new header if it has the header's first cell and no numbers. */
  private boolean isNewHeader() {
    if (header.isEmpty()) {
      return false;
    }
    List<String> texts = width == 1 ? List.of(String.join(" ", cells.texts())) : cells.texts();
    if (texts.size() != header.size()
        || !texts.get(0).equals(header.get(0))
        || texts.stream().anyMatch(Numbers::looksNumeric)) {
      return false;
    }
    if (!texts.equals(header)) {
      header = texts;
      dataSet = 1;
      lastTime = Double.NEGATIVE_INFINITY;
      startDataSet();
    }
    afterBlank = false;
    return true;
  }

  /** Starts a data set, whose columns become new measures. */
  private void startDataSet() {
    names =
        roles.names(header).stream()
            .map(name -> dataSet == 1 ? name : name + " (set " + dataSet + ")")
            .toList();
    Arrays.fill(measures, null);
    Arrays.fill(levels, null);
    for (int c = 0; c < names.size() && dataSet == 1; c++) {
      if (!roles.isObserved(c)) {
        reading.addColumn(names.get(c), roles.of(c));
      }
    }
  }

  private Measure measure(int column) {
    if (namesColumn >= 0) {
      return measuresByName.get(cells, namesColumn);
    }
    Measure measure = measures[column];
    if (measure == null) {
      reading.addColumn(names.get(column), FileReading.Role.MEASURE);
      measure = engine.measure(names.get(column));
      measures[column] = measure;
    }
    return measure;
  }

  private Level level(int column) {
    Level level = levels[column];
    if (level == null) {
      reading.addColumn(names.get(column), FileReading.Role.LEVEL);
      level = engine.level(names.get(column));
      levels[column] = level;
    }
    return level;
  }

  private void skipOrReject(LineReader lines, int column) {
    boolean absent = column >= cells.count() || cells.isEmpty(column);
    boolean unwanted = namesColumn < 0 && !wanted.isEmpty() && !wanted.contains(names.get(column));
    if (unwanted
        || (absent
            && column >= header.size()
            && column == width - 1
            && measures[column] == null
            && levels[column] == null)
        || (absent && column < header.size() && header.get(column).isEmpty())) {
      return; // The last two cases come from a trailing separator on each line.
    }
    if (!absent && !TablePreview.isMissing(cells.text(column))) {
      throw notANumber(lines, column);
    }
    firstMissing = missing++ == 0 ? lines.number() : firstMissing;
  }

  private double required(LineReader lines, int column) {
    double value = cells.number(column, decimalMark);
    if (Double.isNaN(value)) {
      throw notANumber(lines, column);
    }
    return value;
  }

  private BadInput notANumber(LineReader lines, int column) {
    boolean otherMark =
        !Double.isNaN(cells.number(column, (byte) (decimalMark == '.' ? ',' : '.')));
    return new BadInput(
        "line "
            + lines.number()
            + ": "
            + lines.quoted()
            + " has no finite number for \""
            + names.get(column)
            + '"'
            + (otherMark ? "; other lines use a decimal " + Values.name(preview.decimal) : ""));
  }
}
