package org.mrip.controller.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mrip.controller.stats.interval.Estimator;
import org.mrip.controller.stats.interval.Method;
import org.mrip.controller.stats.stopping.Target;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Figures;
import org.mrip.controller.text.Values;
import org.mrip.proto.Buckets;
import org.mrip.proto.Limits;

/**
 * One thing that is asked of a measure.
 *
 * @param settings the method's own settings
 * @param reportOnly whether the run may end without it
 * @param quantile the probability of the quantile that is wanted, or 0 for the mean
 */
public record Goal(
    Target target,
    Method method,
    Map<String, String> settings,
    boolean reportOnly,
    double quantile) {
  private static final double DEFAULT_PRECISION = 0.05;
  private static final Pattern SETTINGS =
      Pattern.compile(":\\s*(?=[a-zA-Z-]+\\s*=|(report-only|p[0-9.]+)\\s*([,:]|$))");

  /** A bucket is at most this share of the half-width that is asked. */
  private static final double BUCKET_SHARE = 0.1;

  private static final int FEWEST_BITS = 7;

  /** Reads what the options ask of every measure. */
  static Goal common(OptionValues options) {
    Map<String, String> keys = new LinkedHashMap<>();
    for (String key : List.of("precision", "absolute")) {
      options.all(key).forEach(value -> keys.put(key, value));
    }
    String[] method = options.get("method", "auto").split(":", 2);
    keys.put("method", method[0]);
    if (method.length > 1) {
      pairs("--method", method[1]).forEach(pair -> keys.put(pair.getKey(), pair.getValue()));
    }
    return new Goal(new Target(DEFAULT_PRECISION, 0), Method.AUTO, Map.of(), false, 0)
        .with(keys, 0, "--");
  }

  /** Reads {@code NAME[:key=value,...]}. A colon with no settings after it belongs to the name. */
  Map.Entry<String, List<Goal>> refine(String text) {
    Matcher colon = SETTINGS.matcher(text);
    boolean any = colon.find();
    String name = any ? text.substring(0, colon.start()) : text;
    if (!Limits.isName(name)) {
      throw Values.wrong(
          "--measure", "a name of 1 to " + Limits.NAME_LENGTH + " printable characters", text);
    }
    String place = "--measure " + name + ":";
    Map<String, String> keys = new LinkedHashMap<>();
    List<Double> quantiles = new ArrayList<>();
    for (Map.Entry<String, String> pair :
        any
            ? pairs("--measure " + name, text.substring(colon.end()))
            : List.<Map.Entry<String, String>>of()) {
      if (pair.getKey().equals("quantile")) {
        quantiles.add(Values.fraction(place + "quantile", pair.getValue()));
      } else {
        keys.put(pair.getKey(), pair.getValue());
      }
    }
    return Map.entry(
        name,
        (quantiles.isEmpty() ? List.of(0.0) : quantiles)
            .stream().map(p -> with(keys, p, place)).toList());
  }

  /** Returns the name of its row in the result, such as {@code wait} or {@code wait:p99}. */
  public String label(String measure) {
    return quantile == 0 ? measure : measure + ":p" + Figures.significant(100 * quantile, 10);
  }

  /** Returns the bits of mantissa that a histogram needs for it, or 0 if it needs none. */
  int bits() {
    double needed =
        target.relative() == 0
            ? Buckets.MOST_BITS
            : Math.ceil(-Math.log(BUCKET_SHARE * target.relative()) / Math.log(2));
    return quantile == 0 ? 0 : (int) Math.max(FEWEST_BITS, Math.min(Buckets.MOST_BITS, needed));
  }

  /** Returns the same target under a method with its defaults, for show only. */
  public Goal shownWith(Method other) {
    return new Goal(target, other, Map.of(), true, quantile);
  }

  public Estimator estimator() {
    return method.create(settings);
  }

  private static List<Map.Entry<String, String>> pairs(String option, String text) {
    List<Map.Entry<String, String>> pairs = new ArrayList<>();
    // A method's settings may follow it after a colon, as they do in --method.
    for (String item : text.split("[,:]", -1)) {
      String full =
          item.strip()
              .replaceFirst("^report-only$", "report-only=on")
              .replaceFirst("^p([0-9.]+)$", "quantile=$1%");
      boolean another =
          !full.contains("=")
              && !pairs.isEmpty()
              && pairs.get(pairs.size() - 1).getKey().equals("quantile");
      Map.Entry<String, String> pair =
          Values.pair("a setting of " + option, another ? "quantile=" + full : full);
      pairs.add(Map.entry(pair.getKey().toLowerCase(Locale.ROOT), pair.getValue()));
    }
    return pairs;
  }

  private Goal with(Map<String, String> given, double p, String place) {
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
            report != null && Values.flag(place + "report-only", report),
            p);
    if (p > 0 && goal.method == Method.REGENERATIVE) {
      throw new BadInput(place + " a quantile needs a method other than regenerative");
    }
    try {
      var unused = goal.estimator();
    } catch (BadInput e) {
      throw place.equals("--")
          ? e
          : new BadInput(
              place
                  + " "
                  + e.getMessage()
                  + "; a measure also takes precision, absolute, method, quantile and report-only");
    }
    return goal;
  }
}
