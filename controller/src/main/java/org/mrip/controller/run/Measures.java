package org.mrip.controller.run;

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
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.analysis.Difference;
import org.mrip.controller.analysis.Method;
import org.mrip.controller.analysis.Quantile;
import org.mrip.controller.analysis.Quantity;
import org.mrip.result.MeasureStatus;

/** All the measures of a run, and whether together they let it end. */
final class Measures {
  /** A measure that looks stuck after this share of the patience earns early advice. */
  private static final int ADVICE_SHARE = 200;

  /**
   * A measure with no data earns it only once each engine could have observed each measure this
   * often.
   */
  private static final long TURNS = 10;

  private final Settings settings;
  private final boolean takesAll;
  private final Map<String, Track> tracks = new HashMap<>();
  private final Set<String> followed = new HashSet<>();
  private final List<Monitor> monitors = new ArrayList<>();
  private final Set<String> namesSeen = new LinkedHashSet<>();
  private final Set<String> advised = new HashSet<>();
  private long observations;

  /** How many intervals a joint level is shared among. */
  private int claims;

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

  /** Notes a name that an engine gave. Returns its track, or null if the measure is not wanted. */
  @Nullable Track declare(String name) {
    String measure = settings.design().measure(name);
    namesSeen.add(measure);
    if (takesAll || settings.named().containsKey(measure)) {
      follow(measure);
    }
    return tracks.get(name);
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
              ? observations >= Math.max(stuck, TURNS * settings.engines() * namesSeen.size())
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
    return nothingWanted || tracks.values().stream().anyMatch(Track::isCapped);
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
    if (settings.design().everyMethod()) {
      return monitors.stream()
          .collect(Collectors.groupingBy(Monitor::name, LinkedHashMap::new, Collectors.toList()))
          .values()
          .stream()
          .flatMap(
              same -> Stream.of(Advice.on(same.get(0), namesSeen), Advice.onDisagreement(same)))
          .filter(Objects::nonNull)
          .toList();
    }
    return monitors.stream()
        .filter(monitor -> !settings.design().compares() || !monitor.goal().reportOnly())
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

  /** Makes a measure's tracks, and a monitor for each row that it gives. */
  private void follow(String measure) {
    if (!followed.add(measure)) {
      return;
    }
    Design design = settings.design();
    for (Goal goal : settings.goals(measure)) {
      if (design.compares()) {
        compare(measure, goal);
        continue;
      }
      Track track =
          tracks.computeIfAbsent(measure, key -> new Track(settings, settings.bits(measure)));
      Stream<Method> others =
          Arrays.stream(Method.values())
              .filter(method -> design.everyMethod() && method != goal.method());
      Stream.concat(Stream.of(goal), others.map(goal::shownWith))
          .forEach(
              each ->
                  monitors.add(
                      new Monitor(
                          goal.label(measure),
                          each,
                          track,
                          goal.quantile() > 0
                              ? new Quantile(goal.quantile(), track.pool(), settings.guarded())
                              : Quantity.MEAN,
                          settings)));
      claims++;
    }
  }

  private void compare(String measure, Goal goal) {
    List<Track> sides = new ArrayList<>();
    for (int c = 0; c < settings.design().configurations().size(); c++) {
      sides.add(new Track(settings, 0));
      tracks.put(Design.side(measure, c), sides.get(c));
      monitors.add(
          new Monitor(
              Design.side(measure, c),
              goal.shownWith(Method.AUTO),
              sides.get(c),
              Quantity.MEAN,
              settings));
    }
    for (int c = 1; c < sides.size(); c++) {
      Track side = sides.get(c);
      Difference difference =
          new Difference(
              () -> side.engines().stream().map(sides.get(0)::series).toList(),
              settings.design().margin(),
              settings.confidence(),
              settings.design().terminating());
      monitors.add(new Monitor(Design.difference(measure, c), goal, side, difference, settings));
      claims++;
    }
  }

  /** Returns each interval's own level; for a joint level, by Bonferroni's inequality. */
  private double confidence() {
    return settings.joint() ? 1 - (1 - settings.confidence()) / claims : settings.confidence();
  }
}
