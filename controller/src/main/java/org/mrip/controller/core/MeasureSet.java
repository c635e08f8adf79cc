package org.mrip.controller.core;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.Comparison;
import org.mrip.controller.config.Goal;
import org.mrip.controller.config.RunLimits;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.stats.estimand.DifferenceAnalysis;
import org.mrip.controller.stats.estimand.EstimandAnalysis;
import org.mrip.controller.stats.estimand.QuantileAnalysis;
import org.mrip.controller.stats.interval.Method;
import org.mrip.result.Estimand;
import org.mrip.result.MeasureStatus;

/** All the measures of a run, and whether together they let it end. */
final class MeasureSet {
  /** A measure that looks stuck after this share of the patience earns early advice. */
  private static final int ADVICE_SHARE = 200;

  /**
   * A measure with no data earns it only once each engine could have observed each measure this
   * often.
   */
  private static final long TURNS = 10;

  private final RunSpec spec;
  private final boolean includesUnnamed;
  private final Map<String, MeasureSeries> seriesByName = new HashMap<>();
  private final Set<String> followed = new HashSet<>();
  private final List<EstimandMonitor> monitors = new ArrayList<>();
  private final Set<String> namesSeen = new LinkedHashSet<>();
  private final Set<String> advised = new HashSet<>();
  private long observations;

  /** How many intervals a joint level is shared among. */
  private int claims;

  private Moment earlier = new Moment(0, 0);
  private Moment recent = earlier;
  private double rate = Double.NaN;

  private record Moment(double seconds, long observations) {}

  MeasureSet(RunSpec spec) {
    this.spec = spec;
    includesUnnamed = spec.goals().includesUnnamed();
    if (!includesUnnamed) {
      addNamed();
    }
  }

  /** Notes a name that an engine gave. Returns its track, or null if the measure is not wanted. */
  @Nullable MeasureSeries declare(String name) {
    String measure = spec.simulation().comparison().measureSentAs(name);
    namesSeen.add(measure);
    if (includesUnnamed || spec.goals().named().containsKey(measure)) {
      follow(measure);
    }
    return seriesByName.get(name);
  }

  int namesSeen() {
    return namesSeen.size();
  }

  /** Returns the observations of all engines and measures, wanted or not. */
  long observations() {
    return observations;
  }

  /** Returns how many of them have come each second, over the later half of the run or more. */
  double rate() {
    return rate;
  }

  void count(long added) {
    observations += added;
  }

  Collection<EstimandMonitor> all() {
    return monitors;
  }

  Optional<EstimandMonitor> find(Estimand estimand) {
    return monitors.stream().filter(monitor -> monitor.estimand().equals(estimand)).findFirst();
  }

  /** Looks at the measures that are due, and gives advice on those that seem stuck. */
  void review(double seconds, Consumer<String> advice) {
    if (observations >= 2 * recent.observations) {
      earlier = recent;
      recent = new Moment(seconds, observations);
    }
    rate = (double) (observations - earlier.observations) / (seconds - earlier.seconds);
    long stuck = spec.limits().patience() / ADVICE_SHARE;
    for (EstimandMonitor monitor : all()) {
      if (monitor.isDue()) {
        monitor.check(confidence());
      }
      boolean seemsStuck =
          monitor.observations() == 0
              ? observations >= Math.max(stuck, TURNS * spec.engines() * namesSeen.size())
              : monitor.observations() >= stuck
                  && (monitor.isNearZero() || monitor.status() == MeasureStatus.CONSTANT);
      if (seemsStuck && !monitor.goal().reportOnly() && advised.add(monitor.name())) {
        advice.accept(requireNonNull(MeasureWarnings.on(monitor, namesSeen)));
      }
    }
  }

  boolean isCapped() {
    boolean nothingWanted =
        observations >= spec.limits().maxObservations()
            && all().stream().allMatch(monitor -> monitor.observations() == 0);
    return nothingWanted || seriesByName.values().stream().anyMatch(MeasureSeries::isCapped);
  }

  /** Whether every measure that counts is settled, on all the data that there is. */
  boolean areSettled() {
    if (!seemSettled()) {
      return false;
    }
    for (EstimandMonitor monitor : all()) {
      if (!monitor.goal().reportOnly()) {
        monitor.check(confidence());
        if (!monitor.isSettled(observations)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Takes the last look at every measure. Returns whether all targets are met. */
  boolean conclude() {
    addNamed();
    all().forEach(monitor -> monitor.conclude(confidence()));
    return all().stream().anyMatch(monitor -> monitor.observations() > 0)
        && all().stream()
            .allMatch(
                monitor ->
                    monitor.goal().reportOnly() || monitor.status() == MeasureStatus.CONVERGED);
  }

  List<String> warnings() {
    if (monitors.isEmpty()) {
      return List.of("no engine observed anything");
    }
    if (spec.goals().everyMethod()) {
      return monitors.stream()
          .collect(
              Collectors.groupingBy(EstimandMonitor::name, LinkedHashMap::new, Collectors.toList()))
          .values()
          .stream()
          .flatMap(
              same ->
                  Stream.of(
                      MeasureWarnings.on(same.get(0), namesSeen),
                      MeasureWarnings.onDisagreement(same)))
          .filter(Objects::nonNull)
          .toList();
    }
    return monitors.stream()
        .filter(monitor -> !spec.compares() || !monitor.goal().reportOnly())
        .map(monitor -> MeasureWarnings.on(monitor, namesSeen))
        .filter(Objects::nonNull)
        .toList();
  }

  private boolean seemSettled() {
    boolean anyCounts = false;
    for (EstimandMonitor monitor : all()) {
      if (!monitor.goal().reportOnly()) {
        anyCounts = true;
        if (!monitor.isSettled(observations)) {
          return false;
        }
      }
    }
    RunLimits limits = spec.limits();
    boolean hasCap =
        limits.maxObservations() < Long.MAX_VALUE || Double.isFinite(limits.maxSeconds());
    return anyCounts || (!hasCap && observations >= limits.patience());
  }

  private void addNamed() {
    spec.goals().named().keySet().forEach(this::follow);
  }

  /** Makes a measure's tracks, and a monitor for each row that it gives. */
  private void follow(String measure) {
    if (!followed.add(measure)) {
      return;
    }
    for (Goal goal : spec.goals().forMeasure(measure)) {
      if (spec.compares()) {
        compare(measure, goal);
        continue;
      }
      addMonitor(measure, goal);
      claims++;
      if (spec.goals().everyMethod()) {
        Arrays.stream(Method.values())
            .filter(method -> method != goal.method())
            .forEach(method -> addMonitor(measure, goal.reportedWith(method)));
      }
    }
  }

  private void addMonitor(String measure, Goal goal) {
    int bits = spec.goals().histogramBits().getOrDefault(measure, 0);
    MeasureSeries data =
        seriesByName.computeIfAbsent(measure, key -> new MeasureSeries(spec, bits));
    Estimand estimand = goal.estimand(measure);
    EstimandAnalysis analysis =
        estimand instanceof Estimand.Quantile quantile
            ? new QuantileAnalysis(quantile.probability(), data.pool(), spec.guarded())
            : EstimandAnalysis.MEAN;
    monitors.add(new EstimandMonitor(estimand, goal, data, analysis, spec));
  }

  private void compare(String measure, Goal goal) {
    List<MeasureSeries> sides = new ArrayList<>();
    for (int c = 0; c < spec.configurations().size(); c++) {
      sides.add(new MeasureSeries(spec, 0));
      seriesByName.put(Comparison.sentName(measure, c), sides.get(c));
      monitors.add(
          new EstimandMonitor(
              new Estimand.ConfigurationMean(measure, c),
              goal.reportedWith(Method.AUTO),
              sides.get(c),
              EstimandAnalysis.MEAN,
              spec));
    }
    for (int c = 1; c < sides.size(); c++) {
      MeasureSeries side = sides.get(c);
      DifferenceAnalysis difference =
          new DifferenceAnalysis(
              () -> side.engines().stream().map(sides.get(0)::series).toList(),
              spec.simulation().comparison().margin(),
              spec.goals().confidence(),
              spec.terminating());
      monitors.add(
          new EstimandMonitor(new Estimand.Difference(measure, c), goal, side, difference, spec));
      claims++;
    }
  }

  /** Returns each interval's own level; for a joint level, by Bonferroni's inequality. */
  private double confidence() {
    return spec.goals().joint()
        ? 1 - (1 - spec.goals().confidence()) / claims
        : spec.goals().confidence();
  }
}
