package org.mrip.controller.core;

import java.util.List;
import java.util.Map;
import org.mrip.controller.config.Goal;
import org.mrip.controller.config.RunLimits;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.stats.data.Diagnostics;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.stats.estimand.EstimandAnalysis;
import org.mrip.controller.stats.interval.Interval;
import org.mrip.controller.stats.stopping.Assessment;
import org.mrip.controller.stats.stopping.Guard;
import org.mrip.controller.stats.stopping.GuardFailure;
import org.mrip.controller.stats.stopping.StoppingRule;
import org.mrip.controller.stats.stopping.Target;
import org.mrip.controller.text.Values;
import org.mrip.result.Estimand;
import org.mrip.result.MeasureResult;
import org.mrip.result.MeasureStatus;

/** Follows one row of the result through a run: when to look next, and what the last look found. */
final class EstimandMonitor {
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

  private final Estimand estimand;
  private final Goal goal;
  private final MeasureSeries data;
  private final EstimandAnalysis quantity;
  private final RunLimits limits;
  private final int constantAfter;
  private final StoppingRule rule;
  private final CheckHistory history = new CheckHistory();

  private long looked;
  private double nextLook = 1;
  private double confidence;
  private Assessment assessment = new Assessment.Empty();
  private List<Series> judged = List.of();
  private List<Integer> judgedEngines = List.of();
  private long lastBelieved;
  private long lastHeldByEngines;

  /** Whether it would have let the run end before now, or the run has ended. */
  private boolean decided;

  EstimandMonitor(
      Estimand estimand, Goal goal, MeasureSeries data, EstimandAnalysis quantity, RunSpec spec) {
    this.estimand = estimand;
    this.goal = goal;
    this.data = data;
    this.quantity = quantity;
    limits = spec.limits();
    confidence = spec.goals().confidence();
    boolean terminating = spec.terminating();
    constantAfter = terminating ? Guard.FEWEST_REPLICATIONS : Guard.FEWEST_OBSERVATIONS;
    rule = new StoppingRule(spec.warmup().get(), goal.newEstimator(), spec.guarded(), terminating);
  }

  Estimand estimand() {
    return estimand;
  }

  String name() {
    return estimand.name();
  }

  Goal goal() {
    return goal;
  }

  long observations() {
    return data.observations();
  }

  Assessment assessment() {
    return assessment;
  }

  boolean isDue() {
    return (double) observations() >= nextLook;
  }

  /** Takes the last look, when the run has ended for whatever reason. */
  void conclude(double level) {
    decided = true;
    looked = assessment instanceof Assessment.Rejected ? -1 : looked;
    check(level);
  }

  /** Assesses the data, unless nothing has changed since the last look. */
  void check(double level) {
    if (looked == observations() && level == confidence) {
      return;
    }
    looked = observations();
    confidence = level;
    boolean proven = decided && lastBelieved >= looked / 4;
    judgedEngines = data.engines();
    assessment =
        quantity.assess(
            (series, target) -> {
              judged = series;
              return rule.assess(series, level, target, proven);
            },
            data.filled(),
            goal.target());
    if (assessment instanceof Assessment.Valid believable) {
      lastBelieved = looked;
      decided |=
          believable.confirmed()
              && looked >= limits.minObservations()
              && status() == MeasureStatus.CONVERGED;
    } else if (assessment instanceof Assessment.Rejected doubtful
        && (doubtful.failure().cause() == GuardFailure.Cause.SHORT_ENGINES
            || doubtful.failure().cause() == GuardFailure.Cause.WARMUP)) {
      lastHeldByEngines = looked;
    }
    schedule();
    history.add(looked, estimate(), assessment, target().halfWidth(estimate()));
  }

  /** Whether the run need not go on for this row: it has met its target, or is given up. */
  boolean isSettled(long runObservations) {
    if (runObservations - data.runAtLastData()
        >= Math.max(limits.patience(), runObservations / 2)) {
      return true; // The run goes on, and this measure gets nothing from it.
    }
    if (observations() < limits.minObservations()) {
      return false;
    }
    return switch (status()) {
      case CONVERGED -> ((Assessment.Valid) assessment).confirmed();
      case NEAR_ZERO, NO_STEADY_STATE -> true;
      case CONSTANT -> isOutOfPatience();
      case TOO_SHORT -> isHopeless();
      case IMPRECISE -> isAtLimit();
      case NO_DATA -> isOutOfPatience();
    };
  }

  MeasureStatus status() {
    if (assessment instanceof Assessment.Valid believable) {
      if (target().isMetBy(believable.interval())) {
        return MeasureStatus.CONVERGED;
      }
      return isNearZero() && isOutOfPatience() ? MeasureStatus.NEAR_ZERO : MeasureStatus.IMPRECISE;
    }
    if (assessment instanceof Assessment.Rejected doubtful) {
      return doubtful.failure().suggestsDrift() && isHopeless()
          ? MeasureStatus.NO_STEADY_STATE
          : MeasureStatus.TOO_SHORT;
    }
    if (assessment instanceof Assessment.Constant) {
      return looked >= Math.min(constantAfter, limits.patience())
          ? MeasureStatus.CONSTANT
          : MeasureStatus.TOO_SHORT;
    }
    return MeasureStatus.NO_DATA;
  }

  /**
   * Whether the target is relative alone and unmet, and the interval cannot tell the estimate from
   * zero.
   */
  boolean isNearZero() {
    return assessment instanceof Assessment.Valid believable
        && target().absolute() == 0
        && believable.interval().lower() <= 0
        && believable.interval().upper() >= 0
        && believable.interval().halfWidth() > 0;
  }

  boolean isAtLimit() {
    return quantity.isAtLimit();
  }

  /** Whether it was each engine's own length, more than the precision, that decided the run's. */
  boolean wasHeldByEngines() {
    return judgedEngines.size() > 1
        && assessment instanceof Assessment.Valid believable
        && ((double) believable.cut() * judgedEngines.size() > 0.25 * (double) looked
            || ((double) lastHeldByEngines > 0.8 * (double) looked
                && believable.interval().halfWidth()
                    < 0.9 * target().halfWidth(believable.interval().estimate())));
  }

  /** Returns the answer as of the last look. A failed run has no intervals. */
  MeasureResult result(boolean failed) {
    String method = Values.name(goal.method());
    if (assessment instanceof Assessment.Valid believable && !failed) {
      Interval i = believable.interval();
      return new MeasureResult(
          name(),
          status(),
          i.estimate(),
          i.lower(),
          i.upper(),
          confidence,
          method,
          looked,
          looked - i.used(),
          remaining(),
          i.details(),
          estimand);
    }
    long discarded =
        assessment instanceof Assessment.Rejected doubtful
            ? doubtful.discarded()
            : assessment instanceof Assessment.Constant constant ? constant.discarded() : 0;
    MeasureStatus status = failed && !Double.isNaN(estimate()) ? MeasureStatus.TOO_SHORT : status();
    return new MeasureResult(
        name(),
        status,
        estimate(),
        Double.NaN,
        Double.NaN,
        confidence,
        method,
        looked,
        discarded,
        Double.NaN,
        Map.of(),
        estimand);
  }

  PlotData plotData() {
    long cut = assessment instanceof Assessment.Valid believable ? believable.cut() : 0;
    return new PlotData(
        history.checks(),
        cut,
        judgedEngines,
        judged.isEmpty() ? null : Diagnostics.of(judged, cut));
  }

  /**
   * Returns the plots for a stored result. The checks are left out if this rule did not give it.
   */
  PlotData plotData(MeasureResult stored) {
    if (judged.isEmpty() || stored.equals(result(false)) || stored.equals(result(true))) {
      return plotData();
    }
    long cut = stored.discarded() / judged.size();
    return new PlotData(List.of(), cut, judgedEngines, Diagnostics.of(judged, cut));
  }

  private Target target() {
    return quantity.target(goal.target());
  }

  private double estimate() {
    if (assessment instanceof Assessment.Valid believable) {
      return believable.interval().estimate();
    }
    return assessment instanceof Assessment.Rejected doubtful
        ? doubtful.mean()
        : assessment instanceof Assessment.Constant constant ? constant.value() : Double.NaN;
  }

  /** Returns about how many observations past the last look the target takes, or NaN if unknown. */
  private double remaining() {
    if (!(assessment instanceof Assessment.Valid believable) || isNearZero()) {
      return Double.NaN;
    }
    Interval interval = believable.interval();
    if (target().isMetBy(interval)) {
      return 0;
    }
    double ratio = interval.halfWidth() / target().halfWidth(interval.estimate());
    double more = Math.ceil((double) interval.used() * (ratio * ratio - 1));
    return more < ABSURD && !isAtLimit() ? more : Double.NaN;
  }

  private void schedule() {
    double step = LONGEST_STEP;
    if (assessment instanceof Assessment.Rejected doubtful) {
      step = Math.max(SHORTEST_IN_DOUBT, APPROACH * (1 / doubtful.failure().progress() - 1));
    } else if (remaining() > 0) {
      step = APPROACH * remaining() / (double) looked;
    }
    nextLook = (double) looked * (1 + Math.max(SHORTEST_STEP, Math.min(LONGEST_STEP, step)));
    if (rule.awaited() > (double) looked) {
      nextLook = Math.min(rule.awaited(), 2 * (double) looked);
    }
    if (looked < limits.patience()) {
      nextLook = Math.min(nextLook, (double) limits.patience());
    }
  }

  private boolean isOutOfPatience() {
    return looked >= limits.patience();
  }

  private boolean isHopeless() {
    return assessment instanceof Assessment.Rejected doubtful
        && doubtful.failure().cause() != GuardFailure.Cause.GIVEN_WARMUP
        && isOutOfPatience()
        && lastBelieved <= looked / 2
        && doubtful.failure().progress() * HOPELESS < (double) looked / (double) limits.patience();
  }
}
