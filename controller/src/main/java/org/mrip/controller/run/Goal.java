package org.mrip.controller.run;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mrip.controller.analysis.Estimator;
import org.mrip.controller.analysis.Method;
import org.mrip.controller.analysis.Target;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Values;
import org.mrip.proto.Limits;

/**
 * What is asked of one measure.
 *
 * @param settings the method's own settings
 * @param reportOnly whether the run may end without it
 */
public record Goal(Target target, Method method, Map<String, String> settings, boolean reportOnly) {
  private static final double DEFAULT_PRECISION = 0.05;

  /** Reads what the options ask of every measure. */
  static Goal common(Options options) {
    Map<String, String> keys = new LinkedHashMap<>();
    for (String key : List.of("precision", "absolute")) {
      options.all(key).forEach(value -> keys.put(key, value));
    }
    String[] method = options.get("method", "auto").split(":", 2);
    keys.put("method", method[0]);
    if (method.length > 1) {
      keys.putAll(keys("--method", method[1]));
    }
    return new Goal(new Target(DEFAULT_PRECISION, 0), Method.AUTO, Map.of(), false)
        .with(keys, "--");
  }

  /** Reads {@code NAME[:key=value,...]}. A colon with no settings after it belongs to the name. */
  Map.Entry<String, Goal> refine(String text) {
    Matcher settings =
        Pattern.compile(":\\s*(?=[a-zA-Z-]+\\s*=|report-only\\s*(,|$))").matcher(text);
    boolean any = settings.find();
    String name = any ? text.substring(0, settings.start()) : text;
    if (!Limits.isName(name)) {
      throw Values.wrong(
          "--measure", "a name of 1 to " + Limits.NAME_LENGTH + " printable characters", text);
    }
    String place = "--measure " + name;
    return Map.entry(
        name, any ? with(keys(place, text.substring(settings.end())), place + ":") : this);
  }

  /** Returns this goal, and then the same under every other method, for show only. */
  List<Goal> withEveryMethod() {
    return Stream.concat(
            Stream.of(this),
            Arrays.stream(Method.values())
                .filter(other -> other != method)
                .map(other -> new Goal(target, other, Map.of(), true)))
        .toList();
  }

  Estimator estimator() {
    return method.create(settings);
  }

  private static Map<String, String> keys(String option, String text) {
    Map<String, String> keys = new LinkedHashMap<>();
    // A method's settings may follow it after a colon, as they do in --method.
    for (String item : text.split("[,:]", -1)) {
      Map.Entry<String, String> pair =
          Values.pair(
              "a setting of " + option,
              item.strip().equals("report-only") ? "report-only=on" : item);
      keys.put(pair.getKey().toLowerCase(Locale.ROOT), pair.getValue());
    }
    return keys;
  }

  private Goal with(Map<String, String> given, String place) {
    Map<String, String> rest = new LinkedHashMap<>(given);
    String precision = rest.remove("precision");
    String absolute = rest.remove("absolute");
    String name = rest.remove("method");
    String report = rest.remove("report-only");
    Target asked =
        precision == null && absolute == null
            ? target
            : new Target(
                precision == null ? 0 : Values.fraction(place + "precision", precision),
                absolute == null ? 0 : Values.positive(place + "absolute", absolute));
    if (name == null) {
      settings.forEach(rest::putIfAbsent);
    }
    Goal goal =
        new Goal(
            asked,
            name == null ? method : Values.choice(place + "method", name, Method.class),
            rest,
            report != null && Values.flag(place + "report-only", report));
    try {
      var unused = goal.estimator();
    } catch (BadInput e) {
      throw place.equals("--")
          ? e
          : new BadInput(
              place
                  + " "
                  + e.getMessage()
                  + "; a measure also takes precision, absolute, method and report-only");
    }
    return goal;
  }
}
