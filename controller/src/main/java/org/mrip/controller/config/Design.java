package org.mrip.controller.config;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mrip.controller.stats.estimand.DifferenceAnalysis;
import org.mrip.controller.stats.stopping.Target;
import org.mrip.controller.text.Values;

/**
 * What kind of study a run is.
 *
 * @param terminating whether each replication gives one value a measure
 * @param configurations for a comparison, the parameters in which each configuration differs; else
 *     none
 * @param margin for a comparison, the difference that does not matter: absolute, or a share of the
 *     first mean
 * @param everyMethod whether each measure is also shown under all the other methods
 */
public record Design(
    boolean terminating,
    List<Map<String, String>> configurations,
    Target margin,
    boolean everyMethod) {
  private static final Pattern SIDE = Pattern.compile("(.*) #([0-9]{1,4})");

  /** Reads the options. Each {@code configuration} holds lines of {@code name=value}. */
  public static Design parse(OptionValues options) {
    List<Map<String, String>> configurations =
        options.all("configuration").stream()
            .map(
                text -> RunSpec.parameters(new OptionValues().setAll("set", text.lines().toList())))
            .toList();
    String text = options.get("margin", "1%").strip();
    Target margin =
        text.endsWith("%")
            ? new Target(Values.fraction("--margin", text), 0)
            : new Target(0, Values.positive("--margin", text));
    if (options.has("absolute") && !options.has("margin")) {
      margin =
          new Target(
              0,
              Values.positive("--absolute", options.get("absolute", ""))
                  / DifferenceAnalysis.DECISIVE);
    }
    return new Design(
        options.has("terminating"), configurations, margin, options.has("every-method"));
  }

  public boolean compares() {
    return !configurations.isEmpty();
  }

  /** Returns the name under which a configuration, counted from 0, sends a measure. */
  public static String side(String measure, int configuration) {
    return measure + " #" + (configuration + 1);
  }

  /** Returns the name of the result for a configuration's difference from the first. */
  public static String difference(String measure, int configuration) {
    return side(measure, configuration) + " - #1";
  }

  public boolean isDifference(String name) {
    return compares() && name.endsWith(" - #1");
  }

  /**
   * Returns the model's own name for a measure that an engine sends, or for a row of the result.
   */
  public String measure(String name) {
    Matcher side = SIDE.matcher(name.replaceFirst(" - #1$", ""));
    return compares() && side.matches() ? side.group(1) : name;
  }
}
