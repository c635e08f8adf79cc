package org.mrip.controller.config;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Values;

/**
 * The typed description of a coverage study.
 *
 * @param run the run that is repeated, each time with a seed derived from this one's
 * @param givenTruths the true values that the user gave, by the name of the result's row
 * @param maxRuns the most runs
 * @param precision the half-width on the coverage at which the study ends sooner, or 0 for none
 */
public record CoverageSpec(
    RunSpec run,
    Map<String, Double> givenTruths,
    int maxRuns,
    double precision,
    EngineTiming timing) {
  private static final int MAX_RUNS = 1_000_000;

  /** Reads and checks the options, or throws {@link BadInput}. */
  public static CoverageSpec of(OptionValues given) {
    RunSpec run = RunSpec.of(Task.COVERAGE, given);
    if ((given.has(Option.SPEEDS) || given.has(Option.JOINS))
        && (run.simulation().builtInModel().isEmpty() || run.pace() != Pace.FREE)) {
      throw new BadInput("--speeds and --joins need a built-in model and --pace free");
    }
    Map<String, Double> truths = new HashMap<>();
    given
        .pairs(Option.TRUTH)
        .forEach((name, text) -> truths.put(name, Values.number("--truth " + name, text)));
    return new CoverageSpec(
        run,
        truths,
        (int)
            given.count(
                Option.RUNS, 1, MAX_RUNS, given.count(Option.MAX_RUNS, 1, MAX_RUNS, 100_000)),
        given.has(Option.RUNS) ? 0 : given.read(Option.COVERAGE_PRECISION, Values::fraction, 0.01),
        new EngineTiming(
            numbers(given, Option.SPEEDS, Values::positive, "1"),
            numbers(given, Option.JOINS, Values::number, "0")));
  }

  private static List<Double> numbers(
      OptionValues given,
      Option option,
      BiFunction<String, String, Double> reader,
      String fallback) {
    return Arrays.stream(given.text(option, fallback).split(",", -1))
        .map(text -> reader.apply(option.flag(), text))
        .toList();
  }
}
