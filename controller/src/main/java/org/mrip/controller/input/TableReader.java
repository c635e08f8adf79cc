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

/** Reads columns of numbers, however they were saved, into an engine. */
final class TableReader {
  private static final int MOST_LINES_IN_CELL = 100;

  private final TablePreview head;
  private final Layout layout;
  private final ColumnRoles roles;
  private final Engine engine;
  private final FileReading reading;
  private final Cells cells = new Cells();
  private final NamedMeasures named;
  private final byte point;
  private final int width;
  private final int timeColumn;
  private final int weightColumn;
  private final int namesColumn;
  private final int[] valueColumns;
  private final boolean levels;
  private final boolean numbered;
  private final Set<String> wanted;
  private final byte[] headerStart;
  private final @Nullable Double regenerateAt;
  private final int cycleColumn;

  // By column; each is made when its first number comes.
  private final @Nullable Measure[] measures;
  private final @Nullable Level[] held;

  private List<String> header;
  private List<String> names = List.of();
  private int set = 1;
  private double lastTime = Double.NEGATIVE_INFINITY;
  private boolean afterBlank;
  private boolean warnedOfTime;
  private long missing;
  private long firstMissing;

  TableReader(List<String> firstLines, ColumnChoices choices, Engine engine, FileReading reading) {
    this.engine = engine;
    this.reading = reading;
    head = TablePreview.of(firstLines, choices);
    width = head.width();
    layout = new Layout(head);
    roles = new ColumnRoles(head, layout, choices);
    named = new NamedMeasures(engine);
    point = head.decimal.symbol;
    timeColumn = roles.find(FileReading.Role.TIME);
    weightColumn = roles.find(FileReading.Role.WEIGHT);
    namesColumn = roles.find(FileReading.Role.NAMES);
    levels = roles.find(FileReading.Role.LEVEL) >= 0;
    numbered = roles.of(0) == FileReading.Role.INDEX || roles.of(0) == FileReading.Role.TIME;
    wanted = choices.measures();
    valueColumns = IntStream.range(0, roles.count()).filter(roles::isObserved).toArray();
    measures = new Measure[roles.count()];
    held = new Level[roles.count()];
    header = layout.header;
    headerStart =
        (header.isEmpty() ? "" : width == 1 ? header.get(0).split(" ", -1)[0] : header.get(0))
            .getBytes(UTF_8);
    reading.skippedTitle(layout.titleLines);
    begin();
    regenerateAt = choices.regenerateAt();
    cycleColumn =
        Arrays.stream(valueColumns)
            .filter(c -> wanted.contains(names.get(c)))
            .findFirst()
            .orElse(valueColumns[0]);
  }

  void read(Lines lines) throws IOException {
    while (engine.running() && RecordedFile.next(lines)) {
      if (lines.number() >= layout.firstLine && !tookLoneNumber(lines) && !isComment(lines)) {
        split(lines);
        row(lines);
      }
    }
    if (missing > 0) {
      reading.warn(
          Figures.count(missing, "cell")
              + " with no value left out, the first on line "
              + firstMissing);
    }
  }

  /** Is the short way for the commonest file, with one number on each line. */
  private boolean tookLoneNumber(Lines lines) {
    Measure only = width == 1 && regenerateAt == null ? measures[0] : null;
    if (only == null || lines.start() == lines.end() || lines.bytes()[lines.start()] == ' ') {
      return false;
    }
    double value = Numbers.parse(lines.bytes(), lines.start(), lines.end(), point);
    if (Double.isNaN(value)) {
      return false;
    }
    only.observe(value);
    return true;
  }

  private static boolean isComment(Lines lines) {
    for (int at = lines.start(); at < lines.end(); at++) {
      byte first = lines.bytes()[at];
      if (first != ' ') {
        return (first == '#' || first == '%' || first == '/')
            && TablePreview.isComment(lines.text());
      }
    }
    return false;
  }

  private void split(Lines lines) throws IOException {
    long first = lines.number();
    for (int extra = 0; !cells.split(lines, head.separator.symbol); extra++) {
      if (extra == MOST_LINES_IN_CELL || !lines.extend()) {
        throw new BadInput("line " + first + ": a quote is never closed");
      }
    }
  }

  private void row(Lines lines) {
    int filled = cells.filled();
    if (filled == 0) {
      afterBlank = true;
      return;
    }
    if (cells.holds(0, headerStart) && isNewHeader()) {
      return;
    }
    if (filled > roles.count() || cells.count() < width) {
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
    // A word where the rows are numbered marks a row such as "Total", which is no observation.
    if (numbered
        && Double.isNaN(cells.number(0, point))
        && !TablePreview.isMissing(cells.text(0))) {
      throw notANumber(lines, 0);
    }
    double time = timeColumn < 0 ? 0 : time(lines);
    afterBlank = false;
    if (regenerateAt != null
        && cycleColumn < filled
        && cells.number(cycleColumn, point) == regenerateAt) {
      var unused =
          levels
              ? level(cycleColumn)
              : measure(cycleColumn); // A mark reaches only measures that exist.
      engine.regenerate();
    }
    for (int c : valueColumns) {
      double value = c < filled ? cells.number(c, point) : Double.NaN;
      if (Double.isNaN(value)) {
        skip(lines, c);
      } else if (levels) {
        level(c).set(time, value);
      } else if (weightColumn < 0) {
        measure(c).observe(value);
      } else {
        measure(c).observe(value, required(lines, weightColumn));
      }
    }
  }

  private double time(Lines lines) {
    double time = levels ? required(lines, timeColumn) : cells.number(timeColumn, point);
    if (time < lastTime) {
      if (afterBlank) {
        set++;
        begin();
      } else if (!levels && !warnedOfTime) {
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

  /**
   * Takes a line as the header of a further block, if it starts as the first header did and has no
   * number.
   */
  private boolean isNewHeader() {
    if (header.isEmpty()) {
      return false;
    }
    List<String> texts = width == 1 ? List.of(String.join(" ", cells.texts())) : cells.texts();
    if (texts.size() != header.size()
        || !texts.get(0).equals(header.get(0))
        || texts.stream().anyMatch(Numbers::isAttempt)) {
      return false;
    }
    if (!texts.equals(header)) {
      header = texts;
      set = 1;
      lastTime = Double.NEGATIVE_INFINITY;
      begin();
    }
    afterBlank = false;
    return true;
  }

  /** Starts a block of rows whose columns are new measures. */
  private void begin() {
    names =
        roles.names(header).stream()
            .map(name -> set == 1 ? name : name + " (set " + set + ")")
            .toList();
    Arrays.fill(measures, null);
    Arrays.fill(held, null);
    for (int c = 0; c < names.size() && set == 1; c++) {
      if (!roles.isObserved(c)) {
        reading.took(names.get(c), roles.of(c));
      }
    }
  }

  private Measure measure(int column) {
    if (namesColumn >= 0) {
      return named.get(cells, namesColumn);
    }
    Measure measure = measures[column];
    if (measure == null) {
      reading.took(names.get(column), FileReading.Role.MEASURE);
      measure = engine.measure(names.get(column));
      measures[column] = measure;
    }
    return measure;
  }

  private Level level(int column) {
    Level level = held[column];
    if (level == null) {
      reading.took(names.get(column), FileReading.Role.LEVEL);
      level = engine.level(names.get(column));
      held[column] = level;
    }
    return level;
  }

  private void skip(Lines lines, int column) {
    boolean absent = column >= cells.count() || cells.isEmpty(column);
    boolean unwanted = namesColumn < 0 && !wanted.isEmpty() && !wanted.contains(names.get(column));
    if (unwanted
        || (absent
            && column >= header.size()
            && column == width - 1
            && measures[column] == null
            && held[column] == null)
        || (absent && column < header.size() && header.get(column).isEmpty())) {
      return; // The last two are what a separator at the end of each line leaves.
    }
    if (!absent && !TablePreview.isMissing(cells.text(column))) {
      throw notANumber(lines, column);
    }
    firstMissing = missing++ == 0 ? lines.number() : firstMissing;
  }

  private double required(Lines lines, int column) {
    double value = cells.number(column, point);
    if (Double.isNaN(value)) {
      throw notANumber(lines, column);
    }
    return value;
  }

  private BadInput notANumber(Lines lines, int column) {
    boolean otherMark = !Double.isNaN(cells.number(column, (byte) (point == '.' ? ',' : '.')));
    return new BadInput(
        "line "
            + lines.number()
            + ": "
            + lines.quoted()
            + " has no finite number for \""
            + names.get(column)
            + '"'
            + (otherMark ? "; other lines use a decimal " + Values.name(head.decimal) : ""));
  }
}
