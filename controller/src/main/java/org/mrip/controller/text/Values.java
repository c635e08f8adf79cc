package org.mrip.controller.text;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses option values. Each method names the option in any {@link BadInput} that it throws. */
public final class Values {
  private static final Pattern DURATION = Pattern.compile("(.*[0-9.])\\s*(ms|s|m|min|h|d)?");
  private static final Pattern GROUPED = Pattern.compile("[0-9]{1,3}(,[0-9]{3})+");

  private Values() {}

  public static double number(String option, String text) {
    double value = parse(text);
    if (!Double.isFinite(value)) {
      throw wrong(option, "a number", text);
    }
    return value;
  }

  public static double positive(String option, String text) {
    double value = parse(text);
    if (!(value > 0 && Double.isFinite(value))) {
      throw wrong(option, "a number above 0", text);
    }
    return value;
  }

  /** Reads {@code 5%} or {@code 0.05}, strictly between 0 and 1. */
  public static double fraction(String option, String text) {
    String bare = text.strip();
    double value =
        bare.endsWith("%")
            ? parse(bare.substring(0, bare.length() - 1).strip() + "e-2")
            : parse(bare);
    if (!(value > 0 && value < 1)) {
      throw wrong(option, "between 0 and 1, or a percentage with its % sign", text);
    }
    return value;
  }

  /** Reads a whole number such as {@code 10000}, {@code 10,000} or {@code 1e4}. */
  public static long count(String option, String text, long min, long max) {
    double value =
        parse(GROUPED.matcher(text).matches() ? text.replace(",", "") : text.replace("_", ""));
    if (value != Math.rint(value) || value < (double) min || value > (double) max) {
      throw wrong(
          option,
          "a whole number "
              + (max == Long.MAX_VALUE
                  ? "of " + min + " or more"
                  : "from " + min + " to " + Figures.count(max)),
          text);
    }
    return (long) value;
  }

  /** Reads a time such as {@code 90}, {@code 90s}, {@code 15m}, {@code 2h} or {@code 1d}. */
  public static double seconds(String option, String text) {
    Matcher parts = DURATION.matcher(text.strip().toLowerCase(Locale.ROOT));
    double value = parts.matches() ? parse(parts.group(1)) : Double.NaN;
    if (!(value > 0 && Double.isFinite(value))) {
      throw wrong(option, "a time such as 90s, 15m, 2h or 1d", text);
    }
    return value
        * switch (Objects.requireNonNullElse(parts.group(2), "s")) {
          case "ms" -> 0.001;
          case "m", "min" -> 60;
          case "h" -> 3600;
          case "d" -> 86_400;
          default -> 1;
        };
  }

  public static boolean flag(String option, String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "on", "true", "yes" -> true;
      case "off", "false", "no" -> false;
      default -> throw wrong(option, "on or off", text);
    };
  }

  public static <E extends Enum<E>> E choice(String option, String text, Class<E> type) {
    List<String> names = Arrays.stream(type.getEnumConstants()).map(Values::name).toList();
    int index = names.indexOf(text.strip().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw wrong(option, "one of " + String.join(", ", names), text);
    }
    return type.getEnumConstants()[index];
  }

  /** Splits {@code key=value} at its first equals sign. */
  public static Map.Entry<String, String> pair(String option, String text) {
    int equals = text.indexOf('=');
    if (equals < 0 || text.substring(0, equals).isBlank()) {
      throw wrong(option, "NAME=VALUE", text);
    }
    return Map.entry(text.substring(0, equals).strip(), text.substring(equals + 1));
  }

  /** Returns the name by which users know a constant: {@code too-short} for TOO_SHORT. */
  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static BadInput wrong(String option, String expected, String text) {
    return new BadInput(option + " must be " + expected + ", not \"" + text + "\"");
  }

  private static double parse(String text) {
    try {
      return new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
