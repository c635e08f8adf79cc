package org.mrip.controller.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A run's options as text, by their long names without dashes. The command line, a configuration
 * file and the embedded API all fill one of these, so that one parser checks them all.
 */
public final class Options {
  private final Map<String, List<String>> values = new LinkedHashMap<>();

  /** Replaces an option's values. */
  public Options set(String name, Object value) {
    values.remove(name);
    return add(name, value);
  }

  public Options setIfGiven(String name, @Nullable String value) {
    return value == null ? this : set(name, value);
  }

  public Options setAll(String name, List<String> given) {
    values.remove(name);
    given.forEach(value -> add(name, value));
    return this;
  }

  /** Adds a value to an option that may be given many times. */
  public Options add(String name, Object value) {
    values.computeIfAbsent(name, key -> new ArrayList<>()).add(value.toString());
    return this;
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  public List<String> all(String name) {
    return List.copyOf(values.getOrDefault(name, List.of()));
  }

  /** Returns the last value given. */
  public String get(String name, String fallback) {
    List<String> given = values.get(name);
    return given == null ? fallback : given.get(given.size() - 1);
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(values.keySet());
  }

  public Options copy() {
    Options copy = new Options();
    values.forEach((name, given) -> given.forEach(value -> copy.add(name, value)));
    return copy;
  }
}
