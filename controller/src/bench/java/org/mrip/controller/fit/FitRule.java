package org.mrip.controller.fit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mrip.controller.stats.data.RuleConstants;
import org.mrip.controller.stats.stopping.Guard;
import org.mrip.controller.text.Values;

/**
 * Fits the default rule's constants, by a search along one constant at a time from their present
 * values. Each run is simulated once, and every set of constants is replayed on the same runs.
 *
 * <p>The arguments are a folder for the recorded runs, the number of rounds, and any starting
 * values as NAME=VALUE. With 0 rounds it only shows how the starting values do.
 */
public final class FitRule {
  /** A constant is multiplied and divided by this. */
  private static final double STEP = 1.4;

  /**
   * A step is taken only for a gain in the loss that is well above the noise of the recorded runs.
   */
  private static final double MIN_GAIN = 1;

  /** The coverage wanted of each group of cells, and the least wanted of one cell, in per cent. */
  private static final double GROUP_COVERAGE = 95.2;

  private static final double CELL_COVERAGE = 91;

  /** The most that the median cell of some groups may cost. */
  private static final Map<String, Double> MAX_COSTS =
      Map.of("queues at 5%", 1.38, "drawn, 1 engine", 1.65, "drawn, 8 engines", 1.85);

  private record Outcome(Cell cell, double coverage, double cost) {}

  private FitRule() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of(args[0]));
    List<Recording> recordings =
        Cell.all().parallelStream().map(cell -> new Recording(cell, folder)).toList();
    RuleConstants best = RuleConstants.FITTED;
    for (String text : Arrays.asList(args).subList(2, args.length)) {
      Map.Entry<String, String> pair = Values.pair("a constant", text);
      best =
          best.with(RuleConstants.Name.valueOf(pair.getKey()), Double.parseDouble(pair.getValue()));
    }
    List<Outcome> outcomes = replay(recordings, best);
    System.out.println(describe(outcomes));
    for (int round = 0; round < Integer.parseInt(args[1]); round++) {
      for (RuleConstants.Name name : RuleConstants.Name.values()) {
        for (double factor : new double[] {STEP, 1 / STEP}) {
          RuleConstants tried = best.with(name, best.get(name) * factor);
          List<Outcome> others = replay(recordings, tried);
          boolean better = loss(others) < loss(outcomes) - MIN_GAIN;
          System.out.printf(
              Locale.ROOT,
              "%s=%.3g: loss %.1f%s%n",
              name,
              tried.get(name),
              loss(others),
              better ? ", taken" : "");
          if (better) {
            best = tried;
            outcomes = others;
            break;
          }
        }
      }
      System.out.println(describe(outcomes));
    }
  }

  private static List<Outcome> replay(List<Recording> recordings, RuleConstants constants) {
    return recordings.parallelStream().map(recording -> replay(recording, constants)).toList();
  }

  private static Outcome replay(Recording recording, RuleConstants constants) {
    Cell cell = recording.cell();
    List<Recording.Replay> runs =
        IntStream.range(0, cell.runs()).mapToObj(run -> recording.replay(run, constants)).toList();
    double length = runs.stream().mapToLong(Recording.Replay::observations).average().orElseThrow();
    // Where the variance constant is not known, the cost is against the default least length.
    return new Outcome(
        cell,
        100.0 * (double) runs.stream().filter(Recording.Replay::covers).count() / cell.runs(),
        length / (Double.isNaN(cell.ideal()) ? Guard.DEFAULT_MIN_OBSERVATIONS : cell.ideal()));
  }

  /** Adds up the coverage that is lacking, the cost, and the cost above its limits. */
  private static double loss(List<Outcome> outcomes) {
    double loss = 0;
    for (Map.Entry<String, List<Outcome>> group : groups(outcomes).entrySet()) {
      loss += 4 * Math.pow(Math.max(0, GROUP_COVERAGE - meanCoverage(group.getValue())), 2);
      loss +=
          10
              * group.getValue().stream()
                  .mapToDouble(outcome -> Math.log(outcome.cost))
                  .average()
                  .orElseThrow();
      loss +=
          200
              * Math.max(
                  0,
                  medianCost(group.getValue())
                      - MAX_COSTS.getOrDefault(group.getKey(), Double.MAX_VALUE));
    }
    return loss
        + 0.15
            * outcomes.stream()
                .mapToDouble(outcome -> Math.pow(Math.max(0, CELL_COVERAGE - outcome.coverage), 2))
                .sum();
  }

  private static String describe(List<Outcome> outcomes) {
    StringBuilder text =
        new StringBuilder(String.format(Locale.ROOT, "loss %.1f%n", loss(outcomes)));
    groups(outcomes)
        .forEach(
            (name, cells) ->
                text.append(
                    String.format(
                        Locale.ROOT,
                        "  %-20s coverage %.1f%%, lowest %.1f%%, median cost %.2f%n",
                        name,
                        meanCoverage(cells),
                        cells.stream().mapToDouble(Outcome::coverage).min().orElseThrow(),
                        medianCost(cells))));
    return text.toString();
  }

  private static Map<String, List<Outcome>> groups(List<Outcome> outcomes) {
    return outcomes.stream()
        .collect(
            Collectors.groupingBy(
                outcome -> outcome.cell.group(), TreeMap::new, Collectors.toList()));
  }

  private static double meanCoverage(List<Outcome> outcomes) {
    return outcomes.stream().mapToDouble(Outcome::coverage).average().orElseThrow();
  }

  private static double medianCost(List<Outcome> outcomes) {
    double[] costs = outcomes.stream().mapToDouble(Outcome::cost).sorted().toArray();
    return (costs[costs.length / 2] + costs[(costs.length - 1) / 2]) / 2;
  }
}
