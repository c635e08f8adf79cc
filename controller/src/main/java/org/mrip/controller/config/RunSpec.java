package org.mrip.controller.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mrip.controller.stats.interval.Method;
import org.mrip.controller.stats.stopping.Target;
import org.mrip.controller.stats.warmup.Warmup;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Values;
import org.mrip.proto.Message;

/**
 * A run's options, checked.
 *
 * @param engines how many are launched at the start
 * @param common what is asked of a measure that is not named
 * @param named the measures of {@code --measure}, in order
 * @param resolution how many blocks are kept for each engine and measure
 */
public record RunSpec(
    int engines,
    long seed,
    Pace pace,
    Source source,
    Map<String, String> parameters,
    Goal common,
    Map<String, List<Goal>> named,
    double confidence,
    boolean joint,
    Supplier<Warmup> warmup,
    boolean guarded,
    RunLimits limits,
    int resolution,
    Map<String, Integer> histogramBits,
    Design design) {
  public static final int MOST_ENGINES = 100_000;

  /** A fresh seed has this many bits: enough never to repeat, and few enough to type. */
  private static final int SEED_BITS = 44;

  /**
   * Checks the options, or throws {@link BadInput}. Without a seed among them it draws a fresh one.
   */
  public static RunSpec parse(OptionValues options) {
    Goal common = Goal.common(options);
    Map<String, List<Goal>> named = new LinkedHashMap<>();
    for (String text : options.all("measure")) {
      Map.Entry<String, List<Goal>> measure = common.refine(text);
      List<Goal> goals = named.computeIfAbsent(measure.getKey(), key -> new ArrayList<>());
      for (Goal goal : measure.getValue()) {
        goals.removeIf(earlier -> earlier.quantile() == goal.quantile());
        goals.add(goal);
      }
    }
    Design design = Design.parse(options);
    List<Goal> asked =
        Stream.concat(Stream.of(common), named.values().stream().flatMap(List::stream)).toList();
    checkFit(design, asked);
    Map<String, Integer> bits = new HashMap<>();
    named.forEach(
        (name, goals) -> bits.put(name, goals.stream().mapToInt(Goal::bits).max().orElse(0)));
    // A run that is resumed keeps the buckets that it began with, whatever its target is now.
    options.all("bits").stream()
        .map(text -> Values.pair("bits", text))
        .forEach(pair -> bits.put(pair.getValue(), Integer.parseInt(pair.getKey())));
    bits.values().removeIf(count -> count == 0);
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

    int blocks = blocks(engines, leastBlocks(engines, pace, source, warmup.get(), design, asked));
    return new RunSpec(
        engines,
        seed(options),
        design.terminating() ? Pace.FREE : pace,
        source,
        parameters(options),
        common,
        named,
        Values.fraction("--confidence", options.get("confidence", "95%")),
        design.compares() || Values.flag("--joint", options.get("joint", "off")),
        warmup,
        guarded,
        RunLimits.parse(options, guarded, design.terminating()),
        (int)
            Values.count(
                "resolution", options.get("resolution", String.valueOf(blocks)), 2, 1 << 16),
        bits,
        design);
  }

  /** Returns the values of {@code --set}. */
  public static Map<String, String> parameters(OptionValues options) {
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
  public OptionValues pin(OptionValues options) {
    return options
        .copy()
        .set("seed", seed)
        .set("engines", engines)
        .set("resolution", resolution)
        .setAll("bits", named.keySet().stream().map(name -> bits(name) + "=" + name).toList());
  }

  public RunSpec withSeed(long other) {
    return new RunSpec(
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
        limits,
        resolution,
        histogramBits,
        design);
  }

  public boolean recorded() {
    return source == Source.RECORDED;
  }

  /** Returns all that is asked of a measure. */
  public List<Goal> goals(String measure) {
    return named.getOrDefault(measure, List.of(common));
  }

  /** Returns the target of a row of the result. */
  public Target target(String label) {
    for (Map.Entry<String, List<Goal>> measure : named.entrySet()) {
      for (Goal goal : measure.getValue()) {
        if (goal.label(measure.getKey()).equals(design.measure(label))) {
          return goal.target();
        }
      }
    }
    return common.target();
  }

  /**
   * Whether measures that are not named count too. To name one as report-only excludes no other.
   */
  public boolean takesAll() {
    return named.values().stream().flatMap(List::stream).allMatch(Goal::reportOnly);
  }

  /** Returns the bits of mantissa in a measure's histogram, or 0 if it has none. */
  public int bits(String measure) {
    return histogramBits.getOrDefault(measure, 0);
  }

  /** Returns what an engine is told when it joins. */
  public Message.Welcome welcome(int engine) {
    boolean cycles =
        design.everyMethod()
            || Stream.concat(Stream.of(common), named.values().stream().flatMap(List::stream))
                .anyMatch(goal -> goal.method() == Method.REGENERATIVE);

    return new Message.Welcome(
        engine,
        seed,
        parameters,
        resolution,
        takesAll() ? Set.of() : named.keySet(),
        cycles,
        histogramBits,
        design.terminating());
  }

  /** Returns how many blocks to keep for each engine and measure. Many engines need few each. */
  private static int blocks(int engines, int least) {
    if (engines == 0) {
      return Math.max(least, 256); // Hosts will bring any number.
    }
    return Math.max(
        least,
        engines <= 2 ? 1024 : engines <= 4 ? 512 : engines <= 16 ? 256 : engines <= 256 ? 128 : 64);
  }

  /**
   * Returns the blocks that it takes if one engine may hold most of the data, or the rule wants a
   * long series from one.
   */
  private static int leastBlocks(
      int engines, Pace pace, Source source, Warmup warmup, Design design, List<Goal> asked) {
    if (design.terminating()) {
      return 1024; // All engines fill one series.
    }
    if (warmup.needsDetail() || (source == Source.RECORDED && engines <= 256)) {
      return 512;
    }
    return (pace == Pace.FREE && engines <= 256)
            || asked.stream().anyMatch(goal -> goal.method() != Method.AUTO)
        ? 256
        : 0;
  }

  private static void checkFit(Design design, List<Goal> goals) {
    for (Goal goal : goals) {
      if (design.terminating()
          && (goal.method() == Method.REGENERATIVE || goal.method() == Method.REPLICATION)) {
        throw new BadInput(
            "under --terminating each replication is already one independent value; leave out"
                + " --method");
      }
      if (design.compares() && (goal.method() == Method.REGENERATIVE || goal.quantile() > 0)) {
        throw new BadInput("a comparison is of means, by a method other than regenerative");
      }
    }
  }

  private static long seed(OptionValues options) {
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
