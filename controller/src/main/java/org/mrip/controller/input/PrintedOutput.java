package org.mrip.controller.input;

import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Figures;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;
import org.mrip.proto.Limits;

/**
 * Reads what a program prints. {@code VALUE}, {@code NAME VALUE} and {@code NAME VALUE WEIGHT} are
 * observations. A malformed observation of a known measure is an error; other lines are logged.
 */
public final class PrintedOutput {
  private static final String UNNAMED = "value";
  private static final byte POINT = '.';

  /** Reading fails if there is no observation in this many lines. */
  private static final long MAX_LINES_WITHOUT_DATA = 1_000_000;

  /** The same limit, once some line has looked like a malformed observation. */
  private static final long MAX_LINES_AFTER_MALFORMED = 100;

  private final LineReader lines;
  private final Cells cells = new Cells();
  private final Set<String> wanted;
  private final MeasureCache measures;
  private final Consumer<String> log;
  private @Nullable Measure unnamed;
  private long others;
  private String firstOtherLine = "";
  private @Nullable String firstMalformed;

  /** {@code wanted} holds the measures chosen by name, and {@code log} gets the other lines. */
  public PrintedOutput(InputStream in, Engine engine, Set<String> wanted, Consumer<String> log) {
    this.wanted = wanted;
    this.log = log;
    lines = new LineReader(in);
    measures = new MeasureCache(engine);
  }

  /**
   * Reads until the output ends or the engine is stopped, or throws {@link BadInput}.
   *
   * @param succeeded waits for the program and says whether it exited cleanly. If it did not, an
   *     unterminated last line may have lost digits, and is not used.
   */
  public void read(BooleanSupplier stopped, BooleanSupplier succeeded) throws IOException {
    boolean inLongLine = false;
    while (!stopped.getAsBoolean() && lines.next()) {
      if (inLongLine
          || lines.isTooLong()
          || (!lines.isComplete() && !succeeded.getAsBoolean())
          || !cells.split(lines, Cells.BLANKS)) {
        logOtherLine();
      } else if (cells.count() > 0 && !observe()) {
        rejectIfMalformed();
        logOtherLine();
      }
      inLongLine = lines.isTooLong();
    }
    if (measures.isEmpty() && firstMalformed != null) {
      throw new BadInput(firstMalformed);
    }
  }

  /** Returns how many lines were not observations. */
  public long others() {
    return others;
  }

  /** Returns the number and the text of the first line that was not an observation. */
  public String firstOtherLine() {
    return firstOtherLine;
  }

  private boolean observe() {
    int count = cells.count();
    double value = count > 3 ? Double.NaN : cells.number(count == 1 ? 0 : 1, POINT);
    double weight = count == 3 ? cells.number(2, POINT) : 1;
    if (Double.isNaN(value + weight)
        || (count > 1 && !measures.isCached(cells, 0) && !isName(cells.text(0)))) {
      return false;
    }
    if (count == 1) {
      unnamed = unnamed == null ? measures.get(UNNAMED) : unnamed;
      unnamed.observe(value);
    } else if (count == 2) {
      measures.get(cells, 0).observe(value);
    } else {
      measures.get(cells, 0).observe(value, weight);
    }
    return true;
  }

  /** A name may be a whole number, as in Akaroa2, but not any other kind of number. */
  private static boolean isName(String text) {
    return Limits.isName(text) && (!Numbers.looksNumeric(text) || text.matches("[0-9]+"));
  }

  private void rejectIfMalformed() {
    boolean valueOnly = cells.count() == 1;
    String name = valueOnly ? UNNAMED : cells.text(0);
    String value = cells.text(valueOnly ? 0 : 1);
    boolean numberLike = cells.count() <= 3 && Numbers.looksNumeric(value);
    boolean known = measures.has(name) || wanted.contains(name);
    if (!numberLike && (valueOnly || !known)) {
      return;
    }
    String problem =
        "printed "
            + lines.quoted()
            + " on line "
            + lines.number()
            + ", where "
            + (isName(name)
                ? '"' + name + "\" needs a finite number, and at most a weight after it"
                : "a name should come first")
            + (value.contains(",") ? "; use a decimal point, for example with LC_ALL=C" : "");
    // A date or a list of numbers does not count as a malformed value.
    boolean malformed =
        valueOnly ? value.matches("[-+]?[0-9]*[.,]?[0-9]*([eE][-+]?[0-9]*)?") && known : known;
    if (malformed || (numberLike && Numbers.isNotFinite(value))) {
      throw new BadInput(problem);
    }
    firstMalformed = firstMalformed == null ? problem : firstMalformed;
  }

  private void logOtherLine() {
    if (others++ == 0) {
      firstOtherLine = "line " + lines.number() + ": " + lines.quoted();
    }
    log.accept(lines.text());
    if (measures.isEmpty()
        && others > (firstMalformed == null ? MAX_LINES_WITHOUT_DATA : MAX_LINES_AFTER_MALFORMED)) {
      throw new BadInput(
          firstMalformed != null
              ? firstMalformed
              : "printed "
                  + Figures.count(MAX_LINES_WITHOUT_DATA, "line")
                  + ", and none was VALUE, NAME VALUE or NAME VALUE WEIGHT; "
                  + firstOtherLine);
    }
  }
}
