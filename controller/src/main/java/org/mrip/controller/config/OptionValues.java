package org.mrip.controller.config;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.text.Values;

/**
 * A run's options as text, by their long names without dashes. The command line, a configuration
 * file and the embedded API all fill one of these, so that one parser checks them all.
 */
public final class OptionValues {
  private final Map<String, List<String>> values = new LinkedHashMap<>();

  /** Replaces an option's values. */
  public OptionValues set(String name, Object value) {
    values.remove(name);
    return add(name, value);
  }

  public OptionValues setIfGiven(String name, @Nullable String value) {
    return value == null ? this : set(name, value);
  }

  public OptionValues setAll(String name, List<String> given) {
    values.remove(name);
    given.forEach(value -> add(name, value));
    return this;
  }

  /** Adds a value to an option that may be given many times. */
  public OptionValues add(String name, Object value) {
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

  public OptionValues remove(String name) {
    values.remove(name);
    return this;
  }

  /** Returns every value as {@code name=value}, which {@link #of} reads. */
  public List<String> lines() {
    return values.entrySet().stream()
        .flatMap(entry -> entry.getValue().stream().map(value -> entry.getKey() + "=" + value))
        .toList();
  }

  public static OptionValues of(List<String> lines) {
    OptionValues options = new OptionValues();
    lines.stream()
        .map(line -> Values.pair("an option", line))
        .forEach(pair -> options.add(pair.getKey(), pair.getValue()));
    return options;
  }

  /** Returns those of the options that have these names. */
  public OptionValues only(Collection<String> names) {
    OptionValues some = copy();
    some.values.keySet().retainAll(names);
    return some;
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(values.keySet());
  }

  public OptionValues copy() {
    return of(lines());
  }
}
