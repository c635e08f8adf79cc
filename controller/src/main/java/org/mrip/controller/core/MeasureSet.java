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
  /** A measure that seems stuck gets an early warning after the patience divided by this. */
  private static final int EARLY_WARNING_DIVISOR = 200;

  /** A measure with no data gets it only after this many observations per engine and measure. */
  private static final long MISSING_AFTER = 10;

  private final RunSpec spec;
  private final boolean includesUnnamed;
  private final Map<String, MeasureSeries> seriesByName = new HashMap<>();
  private final Set<String> monitored = new HashSet<>();
  private final List<EstimandMonitor> monitors = new ArrayList<>();
  private final Set<String> namesSeen = new LinkedHashSet<>();
  private final Set<String> warned = new HashSet<>();
  private long observations;

  /** The number of intervals that share a joint confidence level. */
  private int intervalCount;

  private RatePoint earlier = new RatePoint(0, 0);
  private RatePoint recent = earlier;
  private double rate = Double.NaN;

  private record RatePoint(double seconds, long observations) {}

  MeasureSet(RunSpec spec) {
    this.spec = spec;
    includesUnnamed = spec.goals().includesUnnamed();
    if (!includesUnnamed) {
      addNamed();
    }
  }

  /** Registers a measure's name. Returns its series, or null if it is not estimated. */
  @Nullable MeasureSeries declare(String name) {
    String measure = spec.simulation().comparison().measureSentAs(name);
    namesSeen.add(measure);
    if (includesUnnamed || spec.goals().named().containsKey(measure)) {
      addMeasure(measure);
    }
    return seriesByName.get(name);
  }

  int namesSeen() {
    return namesSeen.size();
  }

  /** Returns the observations of all engines and measures, whether estimated or not. */
  long observations() {
    return observations;
  }

  /** Returns the observations per second, averaged over at least the later half of the run. */
  double rate() {
    return rate;
  }

  void addObservations(long added) {
    observations += added;
  }

  Collection<EstimandMonitor> all() {
    return monitors;
  }

  Optional<EstimandMonitor> find(Estimand estimand) {
    return monitors.stream().filter(monitor -> monitor.estimand().equals(estimand)).findFirst();
  }

  /** Checks the measures that are due, and warns about those that seem stuck. */
  void checkDue(double seconds, Consumer<String> warn) {
    if (observations >= 2 * recent.observations) {
      earlier = recent;
      recent = new RatePoint(seconds, observations);
    }
    rate = (double) (observations - earlier.observations) / (seconds - earlier.seconds);
    long stuckAfter = spec.limits().patience() / EARLY_WARNING_DIVISOR;
    for (EstimandMonitor monitor : all()) {
      if (monitor.isDue()) {
        monitor.check(confidence());
      }
      boolean seemsStuck =
          monitor.observations() == 0
              ? observations
                  >= Math.max(stuckAfter, MISSING_AFTER * spec.engines() * namesSeen.size())
              : monitor.observations() >= stuckAfter
                  && (monitor.isNearZero() || monitor.status() == MeasureStatus.CONSTANT);
      if (seemsStuck && !monitor.goal().reportOnly() && warned.add(monitor.name())) {
        warn.accept(requireNonNull(MeasureWarnings.warning(monitor, namesSeen)));
      }
    }
  }

  boolean isCapped() {
    boolean cappedWithoutData =
        observations >= spec.limits().maxObservations()
            && all().stream().allMatch(monitor -> monitor.observations() == 0);
    return cappedWithoutData || seriesByName.values().stream().anyMatch(MeasureSeries::isCapped);
  }

  /** Whether every measure that is not report-only is done, when checked on all the data. */
  boolean areDone() {
    if (!wereDoneAtLastCheck()) {
      return false;
    }
    for (EstimandMonitor monitor : all()) {
      if (!monitor.goal().reportOnly()) {
        monitor.check(confidence());
        if (!monitor.isDone(observations)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Makes the final check of every measure. Returns whether all targets are met. */
  boolean finalCheck() {
    addNamed();
    all().forEach(monitor -> monitor.finalCheck(confidence()));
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
              methods ->
                  Stream.of(
                      MeasureWarnings.warning(methods.get(0), namesSeen),
                      MeasureWarnings.disagreementWarning(methods)))
          .filter(Objects::nonNull)
          .toList();
    }
    List<EstimandMonitor> asked =
        monitors.stream()
            .filter(monitor -> !spec.compares() || !monitor.goal().reportOnly())
            .toList();
    return Stream.concat(
            asked.stream().map(monitor -> MeasureWarnings.warning(monitor, namesSeen)),
            Stream.of(spec.terminating() ? MeasureWarnings.fewReplicationsWarning(asked) : null))
        .filter(Objects::nonNull)
        .toList();
  }

  private boolean wereDoneAtLastCheck() {
    boolean anyRequired = false;
    for (EstimandMonitor monitor : all()) {
      if (!monitor.goal().reportOnly()) {
        anyRequired = true;
        if (!monitor.isDone(observations)) {
          return false;
        }
      }
    }
    RunLimits limits = spec.limits();
    boolean hasCap =
        limits.maxObservations() < Long.MAX_VALUE || Double.isFinite(limits.maxSeconds());
    return anyRequired || (!hasCap && observations >= limits.patience());
  }

  private void addNamed() {
    spec.goals().named().keySet().forEach(this::addMeasure);
  }

  /** Creates a measure's series, and a monitor for each of its estimands. */
  private void addMeasure(String measure) {
    if (!monitored.add(measure)) {
      return;
    }
    for (Goal goal : spec.goals().forMeasure(measure)) {
      if (spec.compares()) {
        addComparison(measure, goal);
        continue;
      }
      addMonitor(measure, goal);
      intervalCount++;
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

  private void addComparison(String measure, Goal goal) {
    List<MeasureSeries> configurations = new ArrayList<>();
    for (int c = 0; c < spec.configurations().size(); c++) {
      configurations.add(new MeasureSeries(spec, 0));
      seriesByName.put(Comparison.sentName(measure, c), configurations.get(c));
      monitors.add(
          new EstimandMonitor(
              new Estimand.ConfigurationMean(measure, c),
              goal.reportedWith(Method.AUTO),
              configurations.get(c),
              EstimandAnalysis.MEAN,
              spec));
    }
    for (int c = 1; c < configurations.size(); c++) {
      MeasureSeries configuration = configurations.get(c);
      DifferenceAnalysis difference =
          new DifferenceAnalysis(
              () -> configuration.engines().stream().map(configurations.get(0)::series).toList(),
              spec.simulation().comparison().margin(),
              spec.goals().confidence(),
              spec.terminating());
      monitors.add(
          new EstimandMonitor(
              new Estimand.Difference(measure, c), goal, configuration, difference, spec));
      intervalCount++;
    }
  }

  /** Returns each interval's own level; for a joint level, by Bonferroni's inequality. */
  private double confidence() {
    return spec.goals().joint()
        ? 1 - (1 - spec.goals().confidence()) / intervalCount
        : spec.goals().confidence();
  }
}
