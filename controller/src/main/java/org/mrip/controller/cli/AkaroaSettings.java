package org.mrip.controller.cli;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Translates the settings of an Akaroa2 environment file into options. */
final class AkaroaSettings {
  /** Akaroa writes its names like this, and mrip's options have no capital inside. */
  private static final Pattern NAME = Pattern.compile("[A-Z][A-Za-z]*[A-Z][A-Za-z0-9]*");

  private static final Pattern PARAMETER =
      Pattern.compile("parameter\\s+([0-9]+)\\s*\\{", Pattern.CASE_INSENSITIVE);

  private AkaroaSettings() {}

  /** Returns the measure whose own settings a line opens, with "parameter 2" and a brace. */
  static Optional<String> opens(String line) {
    Matcher block = PARAMETER.matcher(line);
    return block.matches() ? Optional.of(block.group(1)) : Optional.empty();
  }

  /** Returns the option and value that a setting stands for, if there is one. */
  static Optional<Map.Entry<String, String>> translate(String name, String value) {
    return Optional.ofNullable(
        switch (name.toLowerCase(Locale.ROOT)) {
          case "relerror" -> Map.entry("precision", value);
          case "abserror" -> Map.entry("absolute", value);
          case "analysismethod" ->
              switch (value.toLowerCase(Locale.ROOT)) {
                case "batchmeans" -> Map.entry("method", "batch-means");
                case "spectral" -> Map.entry("method", "spectral");
                default -> null;
              };
          default -> null;
        });
  }

  static boolean looksLikeOne(String name) {
    return NAME.matcher(name).matches() && !name.equals(name.toUpperCase(Locale.ROOT));
  }
}
