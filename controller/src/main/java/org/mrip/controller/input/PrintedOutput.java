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
 * observations. Other lines are passed on, unless they are a broken observation of a known measure.
 */
public final class PrintedOutput {
  private static final String UNNAMED = "value";
  private static final byte POINT = '.';

  /**
   * With no observation in this many lines there will be none; in far fewer if one was nearly that.
   */
  private static final long FRUITLESS = 1_000_000;

  private static final long FRUITLESS_AFTER_ATTEMPT = 100;

  private final Lines lines;
  private final Cells cells = new Cells();

  private final Set<String> wanted;
  private final NamedMeasures measures;
  private final Consumer<String> log;
  private @Nullable Measure unnamed;
  private long others;
  private String firstOther = "";
  private @Nullable String firstAttempt;

  /**
   * Makes a reader. {@code wanted} are the measures asked for by name; {@code log} takes the other
   * lines.
   */
  public PrintedOutput(InputStream in, Engine engine, Set<String> wanted, Consumer<String> log) {

    this.wanted = wanted;
    this.log = log;
    lines = new Lines(in);
    measures = new NamedMeasures(engine);
  }

  /**
   * Reads until the output ends or the engine is stopped, or throws {@link BadInput}.
   *
   * @param succeeded waits for the program and says whether it exited cleanly. If it did not, a
   *     last line without its line end may have lost digits, and is not believed.
   */
  public void read(BooleanSupplier stopped, BooleanSupplier succeeded) throws IOException {
    boolean rest = false;
    while (!stopped.getAsBoolean() && lines.next()) {
      if (rest
          || lines.isCut()
          || (!lines.isComplete() && !succeeded.getAsBoolean())
          || !cells.split(lines, Cells.BLANKS)) {
        pass();
      } else if (cells.count() > 0 && !observe()) {
        checkNotBroken();
        pass();
      }
      rest = lines.isCut();
    }
    if (measures.isEmpty() && firstAttempt != null) {
      throw new BadInput(firstAttempt);
    }
  }

  /** Returns how many lines were not observations. */
  public long others() {
    return others;
  }

  /** Returns the number and the text of the first of them. */
  public String firstOther() {
    return firstOther;
  }

  private boolean observe() {
    int count = cells.count();
    double value = count > 3 ? Double.NaN : cells.number(count == 1 ? 0 : 1, POINT);
    double weight = count == 3 ? cells.number(2, POINT) : 1;
    if (Double.isNaN(value + weight)
        || (count > 1 && !measures.isRecent(cells, 0) && !isName(cells.text(0)))) {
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

  /** A fraction is a time or a value, and no name. A whole number may be one, as Akaroa's are. */
  private static boolean isName(String text) {
    return Limits.isName(text) && (!Numbers.isAttempt(text) || text.matches("[0-9]+"));
  }

  private void checkNotBroken() {
    boolean bare = cells.count() == 1;
    String name = bare ? UNNAMED : cells.text(0);
    String value = cells.text(bare ? 0 : 1);
    boolean attempt = cells.count() <= 3 && Numbers.isAttempt(value);
    boolean known = measures.has(name) || wanted.contains(name);
    if (!attempt && (bare || !known)) {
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
    // A date or a list of numbers is no broken value.
    boolean broken =
        bare ? value.matches("[-+]?[0-9]*[.,]?[0-9]*([eE][-+]?[0-9]*)?") && known : known;
    if (broken || (attempt && Numbers.isNotFinite(value))) {
      throw new BadInput(problem);
    }
    firstAttempt = firstAttempt == null ? problem : firstAttempt;
  }

  private void pass() {
    if (others++ == 0) {
      firstOther = "line " + lines.number() + ": " + lines.quoted();
    }
    log.accept(lines.text());
    if (measures.isEmpty()
        && others > (firstAttempt == null ? FRUITLESS : FRUITLESS_AFTER_ATTEMPT)) {
      throw new BadInput(
          firstAttempt != null
              ? firstAttempt
              : "printed "
                  + Figures.count(FRUITLESS, "line")
                  + ", and none was VALUE, NAME VALUE or NAME VALUE WEIGHT; "
                  + firstOther);
    }
  }
}
