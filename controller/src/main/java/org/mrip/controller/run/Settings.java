package org.mrip.controller.run;

import java.util.LinkedHashMap;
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
 * @param common what is asked of a measure that is not named
 * @param named the measures of {@code --measure}, in order
 * @param recorded whether the engines read files, to their ends, whatever the precision by then
 */
public record Settings(
    int engines,
    long seed,
    Pace pace,
    Map<String, String> parameters,
    Goal common,
    Map<String, Goal> named,
    double confidence,
    boolean joint,
    Supplier<Warmup> warmup,
    boolean guarded,
    Caps caps,
    boolean recorded) {
  public static final int MOST_ENGINES = 100_000;

  /** A fresh seed has this many bits: enough never to repeat, and few enough to type. */
  private static final int SEED_BITS = 44;

  /**
   * Checks the options, or throws {@link BadInput}. Without a seed among them it draws a fresh one.
   */
  public static Settings parse(Options options) {
    Map<String, String> parameters = new LinkedHashMap<>();
    for (String text : options.all("set")) {
      Map.Entry<String, String> pair = Values.pair("--set", text);
      parameters.put(pair.getKey(), pair.getValue());
    }
    Goal common = Goal.common(options);
    Map<String, Goal> named = new LinkedHashMap<>();
    for (String text : options.all("measure")) {
      Map.Entry<String, Goal> measure = common.refine(text);
      named.put(measure.getKey(), measure.getValue());
    }
    boolean guarded = Values.flag("--guard", options.get("guard", "on"));
    String cores = String.valueOf(Runtime.getRuntime().availableProcessors());
    return new Settings(
        (int) Values.count("--engines", options.get("engines", cores), 1, MOST_ENGINES),
        seed(options),
        Values.choice("--pace", options.get("pace", "lockstep"), Pace.class),
        parameters,
        common,
        named,
        Values.fraction("--confidence", options.get("confidence", "95%")),
        Values.flag("--joint", options.get("joint", "off")),
        Warmup.parse(options.get("warmup", "auto")),
        guarded,
        Caps.parse(options, guarded),
        options.has("recorded"));
  }

  public Settings withSeed(long other) {
    return new Settings(
        engines,
        other,
        pace,
        parameters,
        common,
        named,
        confidence,
        joint,
        warmup,
        guarded,
        caps,
        recorded);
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
    return new Message.Welcome(
        engine,
        seed,
        parameters,
        resolution(),
        takesAll() ? Set.of() : named.keySet(),
        goals().anyMatch(goal -> goal.estimator().usesCycles()));
  }

  /**
   * Returns how many blocks are kept for each engine and measure. Many engines need few each,
   * unless one of them may hold most of the data, or the method wants a long series from one.
   */
  int resolution() {
    int blocks =
        engines <= 2 ? 1024 : engines <= 4 ? 512 : engines <= 16 ? 256 : engines <= 256 ? 128 : 64;
    if (warmup.get().needsDetail() || (recorded && engines <= 256)) {
      return Math.max(blocks, 512);
    }
    boolean uneven = pace == Pace.FREE && engines <= 256;
    return uneven || goals().anyMatch(goal -> goal.method() != Method.AUTO)
        ? Math.max(blocks, 256)
        : blocks;
  }

  private Stream<Goal> goals() {
    return Stream.concat(Stream.of(common), named.values().stream());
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
