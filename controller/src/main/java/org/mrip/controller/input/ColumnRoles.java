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

/** What each of a table's columns is for, and what it is called. */
final class ColumnRoles {
  private static final Pattern TIME =
      Pattern.compile(
          "t|(.*[._ ])?((sim(ulation)?[._ ]?)?time([._ ]?stamp)?|clock|date|zeit)\\b.*|time_.*");
  private static final Pattern INDEX =
      Pattern.compile(
          "(.*[._ ])?(id|index|idx)|row|no\\.?|nr\\.?|#|unnamed:"
              + " 0|run|rep|replication|seed|engine");
  private static final Pattern COUNTER =
      Pattern.compile("i|k|n|step|obs(ervation)?|sample|event|iter(ation)?|customer|job");
  private static final Pattern NAMES = Pattern.compile("name|measure|metric|variable");

  /** A first column of no telling name is a time only if it rises over this many rows. */
  private static final int CONVINCING_ROWS = 8;

  private static final int WIDEST_LONE_ROW = 20;

  private final TablePreview head;
  private final ColumnChoices choices;
  private final List<Integer> numeric;
  private final List<String> header;
  private final List<TablePreview.Row> data;
  private final FileReading.Role[] roles;

  /** Finds the roles, or throws {@link BadInput}. */
  ColumnRoles(TablePreview head, Layout layout, ColumnChoices choices) {
    this.head = head;
    this.choices = choices;
    numeric = layout.numeric;
    header = layout.header;
    data = layout.data;
    roles = new FileReading.Role[Math.max(head.width(), header.size())];
    Arrays.setAll(
        roles,
        c ->
            c >= head.width() || numeric.contains(c)
                ? FileReading.Role.MEASURE
                : FileReading.Role.TEXT);
    assignRoles();
    refuseWhatCannotBeMeant();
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

  /** Returns the columns' names under a header, which may be empty. No two are the same. */
  List<String> names(List<String> cells) {
    boolean single = IntStream.range(0, roles.length).filter(this::isObserved).count() == 1;
    List<String> names = new ArrayList<>();
    for (int c = 0; c < roles.length; c++) {
      String given =
          c < cells.size() ? cells.get(c).replaceAll("[\\s\\p{Cc}\u00a0]+", " ").strip() : "";
      String plain = single && isObserved(c) ? "value" : "column" + (c + 1);
      String name = given.isEmpty() ? plain : given;
      int column = c;
      // A measure that was asked for is reported under the words that asked.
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
    List<Integer> free =
        new ArrayList<>(
            numeric.stream().filter(c -> data.stream().anyMatch(row -> row.isNumber(c))).toList());
    claim(free, "--time", choices.time(), FileReading.Role.TIME);
    claim(free, "--weight", choices.weight(), FileReading.Role.WEIGHT);
    int measures = free.size();
    for (int c : free) {
      FileReading.Role role = guess(c, c == numeric.get(0));
      if (role != FileReading.Role.MEASURE
          && measures > 1
          && choices.measures().stream().noneMatch(asked -> refersTo(asked, c, heading(c)))) {
        roles[c] = role;
        measures--;
      }
    }
    int names =
        IntStream.range(0, head.width()).filter(holdsNames(measures)).findFirst().orElse(-1);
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
    if (INDEX.matcher(name).matches() || (rises && COUNTER.matcher(name).matches())) {
      return FileReading.Role.INDEX;
    }
    boolean evident =
        TIME.matcher(name).matches()
            || (first && data.size() >= (name.isEmpty() ? 3 : CONVINCING_ROWS));
    if (!rises || !evident || "none".equals(choices.time())) {
      return FileReading.Role.MEASURE;
    }
    return find(FileReading.Role.TIME) < 0 ? FileReading.Role.TIME : FileReading.Role.INDEX;
  }

  /** Whether a column never falls within a data set, and rises more than now and then. */
  private boolean rises(int column) {
    int ups = 0;
    for (int i = 1; i < data.size(); i++) {
      double step = data.get(i).numbers().get(column) - data.get(i - 1).numbers().get(column);
      if (step < 0 && !data.get(i).afterGap()) {
        return false;
      }
      ups += step > 0 ? 1 : 0;
    }
    return ups > data.size() / 20 || data.size() == 1;
  }

  /** Tells a column that names each row's measure: by its heading, or as in NAME VALUE [WEIGHT]. */
  private IntPredicate holdsNames(int measures) {
    boolean printed =
        head.separator == ColumnChoices.Separator.SPACE
            && roles.length == measures + 1
            && (measures == 1 || measures == 2);
    return c ->
        roles[c] == FileReading.Role.TEXT
            && (header.isEmpty()
                ? c == 0 && printed
                : measures == 1 && NAMES.matcher(heading(c).toLowerCase(Locale.ROOT)).matches())
            && repeats(c);
  }

  private boolean repeats(int column) {
    return data.stream().map(row -> row.cell(column)).distinct().count()
            <= Math.max(1, data.size() / 2)
        && data.stream().noneMatch(row -> Numbers.isAttempt(row.cell(column)));
  }

  private void refuseWhatCannotBeMeant() {
    if (header.isEmpty() && data.size() == 1 && numeric.size() > WIDEST_LONE_ROW) {
      throw new BadInput(
          "its "
              + Figures.count(numeric.size(), "value")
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

  private void claim(
      List<Integer> free, String option, @Nullable String asked, FileReading.Role role) {
    if (asked != null && !asked.equals("none")) {
      Integer column =
          free.stream()
              .filter(c -> refersTo(asked, c, heading(c)))
              .findFirst()
              .orElseThrow(
                  () ->
                      new BadInput(
                          option
                              + " "
                              + asked
                              + " is no column of numbers; they are: "
                              + Figures.list(
                                  free.stream()
                                      .map(c -> header.isEmpty() ? c + 1 : heading(c))
                                      .toList())));
      roles[column] = role;
      free.remove(column);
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
