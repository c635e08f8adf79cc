package org.mrip.controller.run;

import java.util.Map;
import java.util.TreeMap;
import org.mrip.controller.analysis.Assessment;
import org.mrip.controller.analysis.Doubt;
import org.mrip.controller.analysis.Guard;
import org.mrip.controller.analysis.Interval;
import org.mrip.controller.analysis.Rule;
import org.mrip.controller.analysis.Series;
import org.mrip.controller.text.Values;
import org.mrip.proto.Block;
import org.mrip.result.MeasureResult;
import org.mrip.result.MeasureStatus;

/**
 * Follows one measure through a run: its data, when to look at it next, and what the last look
 * found.
 */
final class Monitor {
  /** Far from a decision, the data may grow by this share between looks. */
  private static final double LONGEST_STEP = 0.15;

  /** Near one, a look waits for this much, so that many engines do not cause many looks. */
  private static final double SHORTEST_STEP = 0.005;

  /** To look more often while in doubt would only give luck more chances to pass the guard. */
  private static final double SHORTEST_IN_DOUBT = 0.07;

  /**
   * The next look is this share of the way to the forecast end, which is too uncertain to trust
   * further.
   */
  private static final double APPROACH = 0.3;

  /** A doubt is hopeless if, at the present rate, it would outlast this many times the patience. */
  private static final double HOPELESS = 20;

  /** A forecast beyond this many observations is no forecast. */
  private static final double ABSURD = 1e15;

  private final String name;
  private final Goal goal;
  private final Caps caps;
  private final int resolution;
  private final Rule rule;
  private final Map<Integer, Series> series = new TreeMap<>();

  private long observations;
  private boolean capped;
  private long runAtLastData;
  private long looked;
  private double nextLook = 1;
  private double confidence;
  private Assessment assessment = new Assessment.Empty();
  private long lastBelieved;
  private long lastHeldByEngines;

  /** Whether it would have let the run end before now, or the run has ended. */
  private boolean decided;

  Monitor(String name, Goal goal, Settings settings) {
    this.name = name;
    this.goal = goal;
    caps = settings.caps();
    resolution = settings.resolution();
    confidence = settings.confidence();
    rule = new Rule(settings.warmup().get(), goal.estimator(), settings.guarded());
  }

  String name() {
    return name;
  }

  Goal goal() {
    return goal;
  }

  long observations() {
    return observations;
  }

  Assessment assessment() {
    return assessment;
  }

  boolean isCapped() {
    return capped;
  }

  /** Returns an engine's series, which is empty at first. */
  Series series(int engine) {
    return series.computeIfAbsent(engine, key -> new Series(resolution));
  }

  /** Adds a block to one of its series, unless that would pass the cap. */
  void add(Series to, Block block, long runObservations) {
    if (capped || block.count() > caps.mostObservations() - observations) {
      capped = true;
      return;
    }
    Block.Cycles c = block.cycles();
    to.add(
        block.count(),
        block.weight(),
        block.mean(),
        block.squares(),
        c == null
            ? null
            : new Series.Marks(
                c.points(), c.firstWeight(), c.firstSum(), c.lastWeight(), c.lastSum()));
    observations += block.count();
    capped = observations == caps.mostObservations();
    runAtLastData = runObservations;
  }

  boolean isDue() {
    return (double) observations >= nextLook;
  }

  /** Takes the last look, when the run has ended for whatever reason. */
  void conclude(double level) {
    decided = true;
    looked = assessment instanceof Assessment.Doubtful ? -1 : looked;
    look(level);
  }

  /** Assesses the data, unless nothing has changed since the last look. */
  void look(double level) {
    if (looked == observations && level == confidence) {
      return;
    }
    looked = observations;
    confidence = level;
    assessment =
        rule.assess(
            series.values().stream().filter(s -> s.size() > 0).toList(),
            level,
            goal.target(),
            decided && lastBelieved >= observations / 4);
    double step = LONGEST_STEP;
    if (assessment instanceof Assessment.Doubtful doubtful) {
      step = Math.max(SHORTEST_IN_DOUBT, APPROACH * (1 / doubtful.doubt().readiness() - 1));
      if (doubtful.doubt().cause() == Doubt.Cause.ENGINES
          || doubtful.doubt().cause() == Doubt.Cause.WARMUP) {
        lastHeldByEngines = observations;
      }
    } else if (assessment instanceof Assessment.Believable believable) {
      lastBelieved = observations;
      decided |=
          believable.confirmed()
              && observations >= caps.leastObservations()
              && status() == MeasureStatus.CONVERGED;
      if (remaining() > 0) {
        step = APPROACH * remaining() / (double) observations;
      }
    }
    nextLook = (double) observations * (1 + Math.max(SHORTEST_STEP, Math.min(LONGEST_STEP, step)));
    if (rule.awaited() > (double) observations) {
      nextLook = Math.min(rule.awaited(), 2 * (double) observations);
    }
    if (observations < caps.patience()) {
      nextLook = Math.min(nextLook, (double) caps.patience());
    }
  }

  /** Whether the run need not go on for this measure: it has met its target, or is given up. */
  boolean isSettled(long runObservations) {
    if (runObservations - runAtLastData >= Math.max(caps.patience(), runObservations / 2)) {
      return true; // The run goes on, and this measure gets nothing from it.
    }
    if (observations < caps.leastObservations()) {
      return false;
    }
    return switch (status()) {
      case CONVERGED -> ((Assessment.Believable) assessment).confirmed();
      case NEAR_ZERO, NO_STEADY_STATE -> true;
      case CONSTANT -> isOutOfPatience();
      case TOO_SHORT -> isHopeless();
      case IMPRECISE, NO_DATA -> false;
    };
  }

  MeasureStatus status() {
    if (assessment instanceof Assessment.Believable believable) {
      if (goal.target().isMetBy(believable.interval())) {
        return MeasureStatus.CONVERGED;
      }
      return isNearZero() && isOutOfPatience() ? MeasureStatus.NEAR_ZERO : MeasureStatus.IMPRECISE;
    }
    if (assessment instanceof Assessment.Doubtful doubtful) {
      return doubtful.doubt().suggestsDrift() && isHopeless()
          ? MeasureStatus.NO_STEADY_STATE
          : MeasureStatus.TOO_SHORT;
    }
    if (assessment instanceof Assessment.Constant) {
      return looked >= Math.min(Guard.FEWEST_OBSERVATIONS, caps.patience())
          ? MeasureStatus.CONSTANT
          : MeasureStatus.TOO_SHORT;
    }
    return MeasureStatus.NO_DATA;
  }

  /** Whether the target is relative alone, and the interval cannot tell the mean from zero. */
  boolean isNearZero() {
    return assessment instanceof Assessment.Believable believable
        && goal.target().absolute() == 0
        && Math.abs(believable.interval().estimate()) < believable.interval().halfWidth();
  }

  /** Whether it was each engine's own length, more than the precision, that decided the run's. */
  boolean wasHeldByEngines() {
    return series.size() > 1
        && assessment instanceof Assessment.Believable believable
        && (believable.interval().used() < 0.75 * (double) looked
            || ((double) lastHeldByEngines > 0.8 * (double) looked
                && believable.interval().halfWidth()
                    < 0.9 * goal.target().halfWidth(believable.interval().estimate())));
  }

  /** Returns about how many observations past the last look the target takes, or NaN if unknown. */
  double remaining() {
    if (!(assessment instanceof Assessment.Believable believable) || isNearZero()) {
      return Double.NaN;
    }
    Interval interval = believable.interval();
    double ratio = interval.halfWidth() / goal.target().halfWidth(interval.estimate());
    double more = Math.ceil((double) interval.used() * (ratio * ratio - 1));
    return more < ABSURD ? Math.max(0, more) : Double.NaN;
  }

  /** Returns the answer as of the last look. A failed run has no intervals. */
  MeasureResult result(boolean failed) {
    String method = Values.name(goal.method());
    double estimate = Double.NaN;
    long discarded = 0;
    if (assessment instanceof Assessment.Believable believable) {
      Interval i = believable.interval();
      if (!failed) {
        return new MeasureResult(
            name,
            status(),
            i.estimate(),
            i.lower(),
            i.upper(),
            confidence,
            method,
            looked,
            looked - i.used(),
            remaining(),
            i.details());
      }
      estimate = i.estimate();
      discarded = looked - i.used();
    } else if (assessment instanceof Assessment.Doubtful doubtful) {
      estimate = doubtful.mean();
      discarded = doubtful.discarded();
    } else if (assessment instanceof Assessment.Constant constant) {
      estimate = constant.value();
      discarded = constant.discarded();
    }
    MeasureStatus status = failed && !Double.isNaN(estimate) ? MeasureStatus.TOO_SHORT : status();
    return new MeasureResult(
        name,
        status,
        estimate,
        Double.NaN,
        Double.NaN,
        confidence,
        method,
        looked,
        discarded,
        Double.NaN,
        Map.of());
  }

  private boolean isOutOfPatience() {
    return looked >= caps.patience();
  }

  private boolean isHopeless() {
    return assessment instanceof Assessment.Doubtful doubtful
        && doubtful.doubt().cause() != Doubt.Cause.GIVEN_WARMUP
        && isOutOfPatience()
        && lastBelieved <= looked / 2
        && doubtful.doubt().readiness() * HOPELESS < (double) looked / (double) caps.patience();
  }
}
