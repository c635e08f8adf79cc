package org.mrip.controller.stats.interval;

import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Figures;
import org.mrip.controller.text.Values;

/** The {@code key=value} settings given to a method. It records which keys the method reads. */
final class MethodSettings {
  private final String method;
  private final Map<String, String> given;
  private final Set<String> known = new LinkedHashSet<>();

  MethodSettings(String method, Map<String, String> given) {
    this.method = method;
    this.given = given;
  }

  int count(String key, int fallback, int min, int max) {
    String text = text(key);
    return text == null ? fallback : (int) Values.count(label(key), text, min, max);
  }

  /** Reads a number above 0. */
  double positive(String key, double fallback) {
    String text = text(key);
    return text == null ? fallback : Values.positive(label(key), text);
  }

  <E extends Enum<E>> E choice(String key, E fallback) {
    String text = text(key);
    return text == null ? fallback : Values.choice(label(key), text, fallback.getDeclaringClass());
  }

  /** Whether a setting has this word as its value. */
  boolean is(String key, String word) {
    return word.equalsIgnoreCase(text(key));
  }

  /** Throws for a setting that the method did not read. */
  void checkAllKnown() {
    for (String key : given.keySet()) {
      if (!known.contains(key)) {
        throw new BadInput(
            "the method "
                + method
                + " has no setting \""
                + key
                + "\"; it has: "
                + Figures.list(known));
      }
    }
  }

  private @Nullable String text(String key) {
    known.add(key);
    return given.get(key);
  }

  private String label(String key) {
    return "the setting " + key + " of " + method;
  }
}
