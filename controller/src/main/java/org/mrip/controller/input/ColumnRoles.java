package org.mrip.controller.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.ColumnChoices;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Figures;

/** Decides the role (measure, time, weight and so on) and the name of each column of a table. */
final class ColumnRoles {
  private static final Pattern TIME_HEADING =
      Pattern.compile(
          "t|(.*[._ ])?((sim(ulation)?[._ ]?)?time([._ ]?stamp)?|clock|date|zeit)\\b.*|time_.*");
  private static final Pattern INDEX_HEADING =
      Pattern.compile(
          "(.*[._ ])?(id|index|idx)|row|no\\.?|nr\\.?|#|unnamed:"
              + " 0|run|rep|replication|seed|engine");
  private static final Pattern COUNTER_HEADING =
      Pattern.compile("i|k|n|step|obs(ervation)?|sample|event|iter(ation)?|customer|job");
  private static final Pattern NAMES_HEADING = Pattern.compile("name|measure|metric|variable");

  /** A first column with an unrecognised heading needs this many rows to be taken as the time. */
  private static final int MIN_TIME_ROWS = 8;

  private static final int MAX_SINGLE_ROW_VALUES = 20;

  private final TablePreview preview;
  private final ColumnChoices choices;
  private final List<Integer> numericColumns;
  private final List<String> header;
  private final List<TablePreview.Row> data;
  private final FileReading.Role[] roles;

  /** Finds the roles, or throws {@link BadInput}. */
  ColumnRoles(TablePreview preview, TableLayout layout, ColumnChoices choices) {
    this.preview = preview;
    this.choices = choices;
    numericColumns = layout.numericColumns;
    header = layout.header;
    data = layout.data;
    roles = new FileReading.Role[Math.max(preview.width(), header.size())];
    Arrays.setAll(
        roles,
        c ->
            c >= preview.width() || numericColumns.contains(c)
                ? FileReading.Role.MEASURE
                : FileReading.Role.TEXT);
    assignRoles();
    validate();
  }

  int count() {
    return roles.length;
  }

  FileReading.Role of(int column) {
    return roles[column];
  }

  /** Whether a column holds observations. */
  boolean isObserved(int column) {
    return roles[column] == FileReading.Role.MEASURE || roles[column] == FileReading.Role.LEVEL;
  }

  /** Returns the first column with this role, or −1. */
  int find(FileReading.Role role) {
    return Arrays.asList(roles).indexOf(role);
  }

  /** Returns a distinct name for each column, given the header's cells, if there are any. */
  List<String> names(List<String> cells) {
    boolean single = IntStream.range(0, roles.length).filter(this::isObserved).count() == 1;
    List<String> names = new ArrayList<>();
    for (int c = 0; c < roles.length; c++) {
      String given =
          c < cells.size() ? cells.get(c).replaceAll("[\\s\\p{Cc}\u00a0]+", " ").strip() : "";
      String defaultName = single && isObserved(c) ? "value" : "column" + (c + 1);
      String name = given.isEmpty() ? defaultName : given;
      int column = c;
      // A measure chosen with --measure is reported under the name that the user gave.
      name =
          choices.measures().contains(name)
              ? name
              : choices.measures().stream()
                  .filter(asked -> refersTo(asked, column, given))
                  .findFirst()
                  .orElse(name);
      names.add(names.contains(name) ? name + " (column " + (c + 1) + ")" : name);
    }
    return names;
  }

  private void assignRoles() {
    List<Integer> unassigned =
        new ArrayList<>(
            numericColumns.stream()
                .filter(c -> data.stream().anyMatch(row -> row.isNumber(c)))
                .toList());
    assignChosen(unassigned, "--time", choices.time(), FileReading.Role.TIME);
    assignChosen(unassigned, "--weight", choices.weight(), FileReading.Role.WEIGHT);
    int measures = unassigned.size();
    for (int c : unassigned) {
      FileReading.Role role = guess(c, c == numericColumns.get(0));
      if (role != FileReading.Role.MEASURE
          && measures > 1
          && choices.measures().stream().noneMatch(asked -> refersTo(asked, c, heading(c)))) {
        roles[c] = role;
        measures--;
      }
    }
    int names =
        IntStream.range(0, preview.width()).filter(isNameColumn(measures)).findFirst().orElse(-1);
    if (names >= 0) {
      if (choices.time() != null && find(FileReading.Role.TIME) >= 0) {
        throw new BadInput(
            "--time needs each measure in a column of its own, and here column "
                + (names + 1)
                + " names them");
      }
      roles[names] = FileReading.Role.NAMES;
      if (measures == 2) {
        roles[2] = FileReading.Role.WEIGHT;
      }
    } else if (measures == 0) {
      throw new BadInput("no column of numbers is left to be a measure");
    } else if (choices.time() != null
        && find(FileReading.Role.TIME) >= 0
        && find(FileReading.Role.WEIGHT) < 0) {
      Arrays.setAll(
          roles, c -> roles[c] == FileReading.Role.MEASURE ? FileReading.Role.LEVEL : roles[c]);
    }
  }

  private FileReading.Role guess(int column, boolean first) {
    String name = heading(column).toLowerCase(Locale.ROOT);
    if (name.matches("weights?") && choices.weight() == null && choices.time() == null) {
      return FileReading.Role.WEIGHT;
    }
    boolean rises = rises(column);
    if (INDEX_HEADING.matcher(name).matches()
        || (rises && COUNTER_HEADING.matcher(name).matches())) {
      return FileReading.Role.INDEX;
    }
    boolean timeLike =
        TIME_HEADING.matcher(name).matches()
            || (first && data.size() >= (name.isEmpty() ? 3 : MIN_TIME_ROWS));
    if (!rises || !timeLike || "none".equals(choices.time())) {
      return FileReading.Role.MEASURE;
    }
    return find(FileReading.Role.TIME) < 0 ? FileReading.Role.TIME : FileReading.Role.INDEX;
  }

  /** Whether a column never falls within a data set, and rises in more than 5% of the rows. */
  private boolean rises(int column) {
    int increases = 0;
    for (int i = 1; i < data.size(); i++) {
      double step = data.get(i).numbers().get(column) - data.get(i - 1).numbers().get(column);
      if (step < 0 && !data.get(i).afterGap()) {
        return false;
      }
      increases += step > 0 ? 1 : 0;
    }
    return increases > data.size() / 20 || data.size() == 1;
  }

  /** Recognises a column of measure names, by its heading or by the form NAME VALUE [WEIGHT]. */
  private IntPredicate isNameColumn(int measures) {
    boolean nameValueFormat =
        preview.separator == ColumnChoices.Separator.SPACE
            && roles.length == measures + 1
            && (measures == 1 || measures == 2);
    return c ->
        roles[c] == FileReading.Role.TEXT
            && (header.isEmpty()
                ? c == 0 && nameValueFormat
                : measures == 1
                    && NAMES_HEADING.matcher(heading(c).toLowerCase(Locale.ROOT)).matches())
            && hasRepeatedWords(c);
  }

  private boolean hasRepeatedWords(int column) {
    return data.stream().map(row -> row.cell(column)).distinct().count()
            <= Math.max(1, data.size() / 2)
        && data.stream().noneMatch(row -> Numbers.looksNumeric(row.cell(column)));
  }

  private void validate() {
    if (header.isEmpty() && data.size() == 1 && numericColumns.size() > MAX_SINGLE_ROW_VALUES) {
      throw new BadInput(
          "its "
              + Figures.count(numericColumns.size(), "value")
              + " are all on one line; put each observation on a line of its own");
    }
    for (int c = 0; c < roles.length; c++) {
      if (roles[c] == FileReading.Role.TEXT && choices.measures().contains(heading(c))) {
        throw new BadInput(
            "the column \""
                + heading(c)
                + "\" holds text such as \""
                + data.get(0).cell(c)
                + "\"; save it as numbers, with 1 and 0 for true and false");
      }
    }
  }

  private void assignChosen(
      List<Integer> unassigned, String option, @Nullable String asked, FileReading.Role role) {
    if (asked != null && !asked.equals("none")) {
      Integer column =
          unassigned.stream()
              .filter(c -> refersTo(asked, c, heading(c)))
              .findFirst()
              .orElseThrow(
                  () ->
                      new BadInput(
                          option
                              + " "
                              + asked
                              + " is not a column of numbers; they are: "
                              + Figures.list(
                                  unassigned.stream()
                                      .map(c -> header.isEmpty() ? c + 1 : heading(c))
                                      .toList())));
      roles[column] = role;
      unassigned.remove(column);
    }
  }

  private static boolean refersTo(String asked, int column, String heading) {
    return asked.equalsIgnoreCase(heading)
        || asked.equals(String.valueOf(column + 1))
        || asked.equals("column" + (column + 1));
  }

  private String heading(int column) {
    return column < header.size() ? header.get(column) : "";
  }
}
