package org.mrip.controller.config;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file's columns. A column is given by its name or its number from
 * 1, and {@code none} turns a guess off. Null means that it is detected from the file.
 *
 * @param measures the measures asked for by name
 * @param regenerateAt the value of the first measure with which a cycle starts
 */
public record ColumnChoices(
    Set<String> measures,
    @Nullable String time,
    @Nullable String weight,
    @Nullable Separator separator,
    @Nullable Decimal decimal,
    @Nullable Double regenerateAt) {

  /** In the order in which they are tried. */
  public enum Separator {
    TAB('\t'),
    SEMICOLON(';'),
    BAR('|'),
    SPACE(' '),
    COMMA(',');

    public final byte symbol;

    Separator(char symbol) {
      this.symbol = (byte) symbol;
    }
  }

  public enum Decimal {
    POINT('.'),
    COMMA(',');

    public final byte symbol;

    Decimal(char symbol) {
      this.symbol = (byte) symbol;
    }
  }
}
