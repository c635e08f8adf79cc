package org.mrip.models;

import java.math.BigDecimal;
import java.util.Map;
import java.util.function.DoublePredicate;
import org.mrip.engine.Engine;

/**
 * A numeric setting of a reference model.
 *
 * @param range the values allowed, in words that follow "must be"
 */
public record Parameter(
    String name, double fallback, String meaning, String range, DoublePredicate allows) {

  static Parameter any(String name, double fallback, String meaning) {
    return new Parameter(name, fallback, meaning, "a number", x -> true);
  }

  static Parameter above(double bound, String name, double fallback, String meaning) {
    return new Parameter(name, fallback, meaning, "a number above " + (int) bound, x -> x > bound);
  }

  static Parameter count(String name, double fallback, String meaning) {
    return new Parameter(
        name, fallback, meaning, "a whole number above 0", x -> x >= 1 && x == Math.rint(x));
  }

  static Parameter probability(String name, double fallback, String meaning) {
    return new Parameter(name, fallback, meaning, "a number from 0 to 1", x -> x >= 0 && x <= 1);
  }

  double read(Engine engine) {
    return engine.parameter(name, fallback);
  }

  /** Returns this parameter's value, or throws IllegalArgumentException if it is invalid. */
  double read(Map<String, String> settings) {
    String text = settings.get(name);
    if (text == null) {
      return fallback;
    }
    double value;
    try {
      value = new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      value = Double.NaN;
    }
    if (!Double.isFinite(value) || !allows.test(value)) {
      throw new IllegalArgumentException(
          "the parameter " + name + " must be " + range + ", not \"" + text + "\"");
    }
    return value;
  }
}
