package org.mrip.controller.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mrip.controller.analysis.Method;
import org.mrip.controller.analysis.Warmup;
import org.mrip.controller.text.Values;
import org.mrip.proto.Message;

/**
 * A run's options, checked.
 *
 * @param engines how many are launched at the start
 * @param common what is asked of a measure that is not named
 * @param named the measures of {@code --measure}, in order
 * @param resolution how many blocks are kept for each engine and measure
 * @param everyMethod whether each measure is also shown under all the other methods
 */
public record Settings(
    int engines,
    long seed,
    Pace pace,
    Source source,
    Map<String, String> parameters,
    Goal common,
    Map<String, Goal> named,
    double confidence,
    boolean joint,
    Supplier<Warmup> warmup,
    boolean guarded,
    Caps caps,
    int resolution,
    boolean everyMethod) {
  public static final int MOST_ENGINES = 100_000;

  /** A fresh seed has this many bits: enough never to repeat, and few enough to type. */
  private static final int SEED_BITS = 44;

  /**
   * Checks the options, or throws {@link BadInput}. Without a seed among them it draws a fresh one.
   */
  public static Settings parse(Options options) {
    Goal common = Goal.common(options);
    Map<String, Goal> named = new LinkedHashMap<>();
    for (String text : options.all("measure")) {
      Map.Entry<String, Goal> measure = common.refine(text);
      named.put(measure.getKey(), measure.getValue());
    }
    Source source = Values.choice("source", options.get("source", "launched"), Source.class);
    boolean served = source == Source.SERVED;
    int engines =
        (int)
            Values.count(
                "--engines",
                options.get(
                    "engines",
                    served ? "0" : String.valueOf(Runtime.getRuntime().availableProcessors())),
                served ? 0 : 1,
                MOST_ENGINES);
    Pace pace =
        Values.choice(
            "--pace",
            options.get(
                "pace",
                served || options.has("host") || options.has("slurm") ? "free" : "lockstep"),
            Pace.class);
    Supplier<Warmup> warmup = Warmup.parse(options.get("warmup", "auto"));
    boolean guarded = Values.flag("--guard", options.get("guard", "on"));

    // Many engines need few blocks each, unless one may hold most of the data, or the rule wants a
    // long series from one.
    int blocks =
        engines == 0
            ? 256
            : engines <= 2
                ? 1024
                : engines <= 4 ? 512 : engines <= 16 ? 256 : engines <= 256 ? 128 : 64;
    if (warmup.get().needsDetail() || (source == Source.RECORDED && engines <= 256)) {
      blocks = Math.max(blocks, 512);
    } else if ((pace == Pace.FREE && engines <= 256)
        || common.method() != Method.AUTO
        || named.values().stream().anyMatch(goal -> goal.method() != Method.AUTO)) {
      blocks = Math.max(blocks, 256);
    }
    return new Settings(
        engines,
        seed(options),
        pace,
        source,
        parameters(options),
        common,
        named,
        Values.fraction("--confidence", options.get("confidence", "95%")),
        Values.flag("--joint", options.get("joint", "off")),
        warmup,
        guarded,
        Caps.parse(options, guarded),
        (int)
            Values.count(
                "resolution", options.get("resolution", String.valueOf(blocks)), 2, 1 << 16),
        options.has("every-method"));
  }

  /** Returns the values of {@code --set}. */
  public static Map<String, String> parameters(Options options) {
    Map<String, String> parameters = new LinkedHashMap<>();
    for (String text : options.all("set")) {
      Map.Entry<String, String> pair = Values.pair("--set", text);
      parameters.put(pair.getKey(), pair.getValue());
    }
    return parameters;
  }

  /**
   * Returns the options with what these settings chose written in, so that they mean the same
   * anywhere.
   */
  public Options pin(Options options) {
    return options.copy().set("seed", seed).set("engines", engines).set("resolution", resolution);
  }

  public Settings withSeed(long other) {
    return new Settings(
        engines,
        other,
        pace,
        source,
        parameters,
        common,
        named,
        confidence,
        joint,
        warmup,
        guarded,
        caps,
        resolution,
        everyMethod);
  }

  public boolean recorded() {
    return source == Source.RECORDED;
  }

  /** Returns all that is asked of a measure. Each goal gives one row of the result. */
  List<Goal> goals(String measure) {
    return everyMethod ? goal(measure).withEveryMethod() : List.of(goal(measure));
  }

  public Goal goal(String measure) {
    return named.getOrDefault(measure, common);
  }

  /**
   * Whether measures that are not named count too. To name one as report-only excludes no other.
   */
  public boolean takesAll() {
    return named.values().stream().allMatch(Goal::reportOnly);
  }

  /** Returns what an engine is told when it joins. */
  public Message.Welcome welcome(int engine) {
    boolean cycles =
        everyMethod
            || Stream.concat(Stream.of(common), named.values().stream())
                .anyMatch(goal -> goal.estimator().usesCycles());
    return new Message.Welcome(
        engine, seed, parameters, resolution, takesAll() ? Set.of() : named.keySet(), cycles);
  }

  private static long seed(Options options) {
    if (!options.has("seed")) {
      return ThreadLocalRandom.current().nextLong(1L << SEED_BITS);
    }
    String text = options.get("seed", "").strip();
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw Values.wrong("--seed", "a whole number that fits a signed 64 bits", text);
    }
  }
}
