package org.mrip.controller.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.text.Values;

/**
 * Options as the text that a user gave. A front end fills one of these, and only this package can
 * read it, so all other code works with the typed {@link RunSpec}.
 */
public final class OptionValues {
  private final Map<Option, List<String>> values = new EnumMap<>(Option.class);
  private @Nullable Simulator inMemory;

  /** Reads what {@link #lines} wrote. Options that only a later version knows are skipped. */
  static OptionValues of(List<String> lines) {
    OptionValues options = new OptionValues();
    for (String line : lines) {
      Map.Entry<String, String> pair = Values.pair("an option", line);
      Option.named(pair.getKey()).ifPresent(option -> options.add(option, pair.getValue()));
    }
    return options;
  }

  /** Replaces an option's values. */
  public OptionValues set(Option option, Object value) {
    return remove(option).add(option, value);
  }

  public OptionValues setAll(Option option, List<?> given) {
    remove(option);
    given.forEach(value -> add(option, value));
    return this;
  }

  /** Adds a value to an option that can be repeated. */
  public OptionValues add(Option option, Object value) {
    values.computeIfAbsent(option, key -> new ArrayList<>()).add(value.toString());
    return this;
  }

  /** Sets a simulator that cannot be written as text: a model object, or arrays of values. */
  public OptionValues setInMemory(Simulator simulator) {
    inMemory = simulator;
    return this;
  }

  public OptionValues copy() {
    return new OptionValues().overrideWith(this);
  }

  /** Returns every value as {@code name=value}, the form in which journals and hosts get them. */
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    values.forEach(
        (option, all) -> all.forEach(text -> lines.add(Values.name(option) + "=" + text)));
    return lines;
  }

  /** Replaces the options that the others have. Returns this. */
  OptionValues overrideWith(OptionValues others) {
    others.values.forEach(this::setAll);
    inMemory = others.inMemory == null ? inMemory : others.inMemory;
    return this;
  }

  OptionValues remove(Option... options) {
    Arrays.stream(options).forEach(values::remove);
    return this;
  }

  OptionValues only(Predicate<Option> wanted) {
    OptionValues some = copy();
    some.values.keySet().removeIf(wanted.negate());
    return some;
  }

  @Nullable Simulator inMemory() {
    return inMemory;
  }

  List<Option> given() {
    return List.copyOf(values.keySet());
  }

  boolean has(Option option) {
    return values.containsKey(option);
  }

  List<String> all(Option option) {
    return List.copyOf(values.getOrDefault(option, List.of()));
  }

  /** Returns the last value given. */
  String text(Option option, String fallback) {
    List<String> given = values.get(option);
    return given == null ? fallback : given.get(given.size() - 1);
  }

  /** Reads the last value given with a reader that takes the flag, for its errors, and the text. */
  <T> T read(Option option, BiFunction<String, String, T> reader, T fallback) {
    return has(option) ? reader.apply(option.flag(), text(option, "")) : fallback;
  }

  /** Does the same for an option that has no default. */
  <T> @Nullable T optional(Option option, BiFunction<String, String, T> reader) {
    return has(option) ? reader.apply(option.flag(), text(option, "")) : null;
  }

  boolean isOn(Option option) {
    return has(option) && Values.flag(option.flag(), text(option, ""));
  }

  long count(Option option, long least, long most, long fallback) {
    return has(option) ? Values.count(option.flag(), text(option, ""), least, most) : fallback;
  }

  /** Reads values of the form {@code name=value}. The last value for a name counts. */
  Map<String, String> pairs(Option option) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String text : all(option)) {
      Map.Entry<String, String> pair = Values.pair(option.flag(), text);
      pairs.put(pair.getKey(), pair.getValue());
    }
    return pairs;
  }
}
