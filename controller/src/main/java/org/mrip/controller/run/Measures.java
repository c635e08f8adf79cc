package org.mrip.controller.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mrip.result.MeasureStatus;

/** All the measures of a run, and whether together they let it end. */
final class Measures {
  /** A measure that looks stuck after this share of the patience earns early advice. */
  private static final int ADVICE_SHARE = 200;

  private final Settings settings;
  private final boolean takesAll;
  private final Map<String, List<Monitor>> byName = new HashMap<>();
  private final List<Monitor> monitors = new ArrayList<>();
  private final Set<String> namesSeen = new LinkedHashSet<>();
  private final Set<String> advised = new HashSet<>();
  private long observations;
  private Moment earlier = new Moment(0, 0);
  private Moment recent = earlier;
  private double rate = Double.NaN;

  private record Moment(double seconds, long observations) {}

  Measures(Settings settings) {
    this.settings = settings;
    takesAll = settings.takesAll();
    if (!takesAll) {
      addNamed();
    }
  }

  /** Notes a name that an engine gave. Returns its monitors: none if the measure is not wanted. */
  List<Monitor> declare(String name) {
    namesSeen.add(name);
    return takesAll || settings.named().containsKey(name) ? follow(name) : List.of();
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

  Collection<Monitor> all() {
    return monitors;
  }

  /** Looks at the measures that are due, and gives advice on those that seem stuck. */
  void review(double seconds, Consumer<String> advice) {
    if (observations >= 2 * recent.observations) {
      earlier = recent;
      recent = new Moment(seconds, observations);
    }
    rate = (double) (observations - earlier.observations) / (seconds - earlier.seconds);
    long stuck = settings.caps().patience() / ADVICE_SHARE;
    for (Monitor monitor : all()) {
      if (monitor.isDue()) {
        monitor.look(confidence());
      }
      boolean seemsStuck =
          monitor.observations() == 0
              ? observations >= stuck
              : monitor.observations() >= stuck
                  && (monitor.isNearZero() || monitor.status() == MeasureStatus.CONSTANT);
      if (seemsStuck && !monitor.goal().reportOnly() && advised.add(monitor.name())) {
        advice.accept(requireNonNull(Advice.on(monitor, namesSeen)));
      }
    }
  }

  boolean isCapped() {
    boolean nothingWanted =
        observations >= settings.caps().mostObservations()
            && all().stream().allMatch(monitor -> monitor.observations() == 0);
    return nothingWanted || all().stream().anyMatch(Monitor::isCapped);
  }

  /** Whether every measure that counts is settled, on all the data that there is. */
  boolean areSettled() {
    if (!seemSettled()) {
      return false;
    }
    for (Monitor monitor : all()) {
      if (!monitor.goal().reportOnly()) {
        monitor.look(confidence());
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
    if (settings.everyMethod()) {
      return monitors.stream()
          .map(monitor -> requireNonNull(byName.get(monitor.name())))
          .distinct()
          .flatMap(
              same -> Stream.of(Advice.on(same.get(0), namesSeen), Advice.onDisagreement(same)))
          .filter(Objects::nonNull)
          .toList();
    }
    return monitors.stream()
        .map(monitor -> Advice.on(monitor, namesSeen))
        .filter(Objects::nonNull)
        .toList();
  }

  private boolean seemSettled() {
    boolean anyCounts = false;
    for (Monitor monitor : all()) {
      if (!monitor.goal().reportOnly()) {
        anyCounts = true;
        if (!monitor.isSettled(observations)) {
          return false;
        }
      }
    }
    Caps caps = settings.caps();
    boolean hasCap = caps.mostObservations() < Long.MAX_VALUE || Double.isFinite(caps.seconds());
    return anyCounts || (!hasCap && observations >= caps.patience());
  }

  private void addNamed() {
    settings.named().keySet().forEach(this::follow);
  }

  private List<Monitor> follow(String name) {
    return byName.computeIfAbsent(
        name,
        key -> {
          List<Monitor> made =
              settings.goals(name).stream().map(goal -> new Monitor(name, goal, settings)).toList();
          monitors.addAll(made);
          return made;
        });
  }

  /** Returns each interval's own level; for a joint level, by Bonferroni's inequality. */
  private double confidence() {
    return settings.joint()
        ? 1
            - (1 - settings.confidence())
                / (settings.everyMethod() ? byName.size() : monitors.size())
        : settings.confidence();
  }
}
