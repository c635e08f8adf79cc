package org.mrip.controller.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.config.Source;
import org.mrip.controller.text.Shell;

/**
 * The command line that repeats a piece of work. It is kept among a run's options, as "argument".
 */
final class Invocation {
  private static final String KEY = "argument";
  private static final Set<String> DROPPED_WITH_VALUE = Set.of("--out", "--web-port", "--runs-csv");

  private Invocation() {}

  /**
   * Keeps the arguments in the options, less those that only say where output goes. Returns the
   * options.
   */
  static OptionValues keep(List<String> arguments, OptionValues options) {
    int end = arguments.contains("--") ? arguments.indexOf("--") : arguments.size();
    for (int i = 0; i < arguments.size(); i++) {
      String word = arguments.get(i);
      if (i < end && DROPPED_WITH_VALUE.contains(word.split("=", 2)[0])) {
        i += word.contains("=") ? 0 : 1;
      } else if (i >= end || !word.equals("--web")) {
        options.add(KEY, word);
      }
    }
    return options;
  }

  /** Adds options to those kept, so that they overrule them. */
  static void amend(OptionValues options, OptionValues changes) {
    List<String> words = new ArrayList<>(options.all(KEY));
    words.addAll(
        words.contains("--") ? words.indexOf("--") : words.size(),
        changes.lines().stream().map(line -> "--" + line).toList());
    options.setAll(KEY, words);
  }

  /** Returns the line for a POSIX shell, with the seed and the count of engines written in. */
  static String line(OptionValues options, RunSpec spec) {
    List<String> words = new ArrayList<>(options.all(KEY));
    List<String> own =
        List.copyOf(words.subList(0, words.contains("--") ? words.indexOf("--") : words.size()));
    if (!spec.recorded() && own.stream().noneMatch(word -> word.matches("--seed(=.*)?"))) {
      words.addAll(own.size(), List.of("--seed", String.valueOf(spec.seed())));
    }
    if (spec.source() == Source.LAUNCHED
        && !options.has("host")
        && own.stream().noneMatch(word -> word.matches("-n.*|--engines(=.*)?"))) {
      words.addAll(own.size(), List.of("-n", String.valueOf(spec.engines())));
    }
    return "mrip " + words.stream().map(Shell::quote).collect(Collectors.joining(" "));
  }
}
