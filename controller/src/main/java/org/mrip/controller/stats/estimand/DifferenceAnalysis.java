package org.mrip.controller.stats.estimand;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.stats.interval.AutoEstimator;
import org.mrip.controller.stats.interval.Interval;
import org.mrip.controller.stats.stopping.Assessment;
import org.mrip.controller.stats.stopping.StoppingRule;
import org.mrip.controller.stats.stopping.Target;
import org.mrip.controller.stats.warmup.AutoWarmup;
import org.mrip.controller.text.Figures;
import org.mrip.controller.text.Values;

/**
 * One configuration's mean less the first one's.
 *
 * <p>Each engine runs both, and block i of one is paired with block i of the other, so what common
 * random numbers make alike cancels. Each side is linearised about its own weighted mean, so that
 * time averages subtract rightly.
 *
 * <p>The verdict is given once, at the end. A run stops for its relative target only when the
 * difference is at least 2.5 half-widths from zero, which chance all but never brings about,
 * however often it looks. Otherwise it stops at a half-width of 0.4 of the margin. The interval
 * then either lies within the margin, or leaves out zero by half as much again.
 */
public final class DifferenceAnalysis implements EstimandAnalysis {
  /** The half-width that suffices, as a share of the margin or of the difference. */
  public static final double DECISIVE = 0.4;

  public enum Verdict {
    HIGHER,
    LOWER,
    WITHIN_MARGIN,
    UNDECIDED
  }

  private final Supplier<List<Series>> baseline;
  private final Target margins;
  private final StoppingRule baselineRule;
  private final boolean independent;
  private final double confidence;
  private double margin;
  private long cut;

  /**
   * Makes a difference.
   *
   * @param baseline gives the first configuration's series of the same engines
   * @param margins the margin, absolute or as a share of the first configuration's mean
   * @param independent whether the observations are replications
   */
  public DifferenceAnalysis(
      Supplier<List<Series>> baseline, Target margins, double confidence, boolean independent) {
    this.independent = independent;
    baselineRule = new StoppingRule(new AutoWarmup(), new AutoEstimator(), true, independent);
    this.baseline = baseline;
    this.margins = margins;
    this.confidence = confidence;
  }

  @Override
  public Assessment assess(Judge judge, List<Series> series, Target asked) {
    List<Series> first = baseline.get();
    Sample ofFirst = Sample.of(first, cut);
    Sample ofThis = Sample.of(series, cut);
    if (Double.isNaN(ofFirst.mean() + ofThis.mean())) {
      return new Assessment.Empty();
    }
    margin = margins.halfWidth(ofFirst.mean());
    List<Series> pairs =
        IntStream.range(0, series.size())
            .mapToObj(e -> subtract(series.get(e), ofThis, first.get(e), ofFirst))
            .filter(s -> s.size() > 0)
            .toList();
    Assessment assessment = judge.assess(pairs, target(asked));
    // Two runs that have never parted may yet. They are believed once one alone is known to the
    // margin.
    if (assessment instanceof Assessment.Constant same
        && baselineRule.assess(first, confidence, margins, false) instanceof Assessment.Valid alone
        && alone.interval().halfWidth() <= margin) {
      assessment =
          new Assessment.Valid(
              Interval.around(same.value(), 0, Sample.of(pairs, 0).count() - same.discarded()),
              0,
              true);
    }
    if (!(assessment instanceof Assessment.Valid believable)) {
      return assessment;
    }
    cut = believable.cut();
    return new Assessment.Valid(
        believable
            .interval()
            .with("verdict", Values.name(verdict(believable.interval())))
            .with("margin", Figures.significant(margin, 3)),
        cut,
        believable.confirmed());
  }

  @Override
  public Target target(Target asked) {
    return new Target(
        Math.min(asked.relative(), DECISIVE), Math.max(asked.absolute(), DECISIVE * margin));
  }

  private Verdict verdict(Interval interval) {
    if (-margin <= interval.lower() && interval.upper() <= margin) {
      return Verdict.WITHIN_MARGIN;
    }
    return interval.lower() > 0
        ? Verdict.HIGHER
        : interval.upper() < 0 ? Verdict.LOWER : Verdict.UNDECIDED;
  }

  private Series subtract(Series b, Sample ofB, Series a, Sample ofA) {
    int size = Math.min(a.size(), b.size()); // They differ only where a cap has cut one short.
    Series pairs = Series.derivedFrom(a, b);
    for (int i = 0; i < size; i++) {
      double count = (double) b.count(i);
      double deviation = pull(b, i, ofB) - pull(a, i, ofA);
      // The spread of differences within a block is not known. Independent ones have count × that
      // of its mean.
      pairs.add(
          b.count(i),
          count,
          (ofB.mean() - ofA.mean()) + deviation,
          independent ? (count - 1) * count * deviation * deviation : 0,
          null);
    }
    return pairs;
  }

  private static double pull(Series s, int block, Sample sample) {
    return (s.mean(block) - sample.mean())
        * s.weight(block)
        / ((double) s.count(block) * sample.meanWeight());
  }
}
