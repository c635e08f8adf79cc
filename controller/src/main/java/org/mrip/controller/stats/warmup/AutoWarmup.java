package org.mrip.controller.stats.warmup;

import java.util.stream.IntStream;
import org.mrip.controller.stats.data.EnsembleAverage;
import org.mrip.controller.stats.data.Sample;

/**
 * The default warm-up: the longer of two cuts.
 *
 * <p>A clear transient is cut at 1.5 times the MSER point, but only if that halves the MSER
 * statistic; on skewed data a smaller gain is usually a steady-state excursion. A transient too
 * faint to detect still biases every engine alike, so a few correlation times are always cut: more
 * with many engines, since the interval narrows with their number and the bias does not.
 *
 * <p>In noisy data a transient can last many correlation times and still escape MSER. With many
 * engines that matters, so the cut grows further and the cumulative sum is tested for a drift.
 */
public final class AutoWarmup implements Warmup {
  private static final double CLEAR_RATIO = 0.5;
  private static final double MARGIN = 1.5;

  /** Bias decays exponentially, so the cut grows with the logarithm of the number of engines. */
  private static final double TIMES_PER_LOG_ENGINES = 0.4;

  /** The guard rejects a run anyway if its correlation time calls for a larger cut than this. */
  private static final double MAX_SHARE = 0.25;

  private static final double FEW_ENGINES = 8;
  private static final double EXTRA_TIMES_PER_LOG_ENGINES = 4;

  /** The number of standard errors at which the cumulative sum shows a transient. */
  private static final double CLEAR_DRIFT = 4;

  /** A transient shows most clearly at about its time constant, and is cut at this multiple. */
  private static final double DRIFT_MARGIN = 4;

  @Override
  public String description() {
    return "the marginal standard error rule, with a minimum set by the correlation time";
  }

  @Override
  public long cut(Sample whole) {
    EnsembleAverage ensemble = EnsembleAverage.of(whole.series());
    Mser.Minimum minimum = Mser.minimum(ensemble);
    long visible = minimum.ratio() < CLEAR_RATIO ? (long) Math.ceil(MARGIN * minimum.point()) : 0;
    if (visible > ensemble.size() / 2) {
      return NOT_OVER;
    }
    long cut = visible * ensemble.step();
    Sample rest = whole.after(cut);
    if (!rest.canEstimateVariance()) {
      return cut;
    }
    double length = rest.typicalRunLength();
    double engines = (double) rest.count() / length;
    double minCut =
        (1 + TIMES_PER_LOG_ENGINES * StrictMath.log(engines))
            * rest.varianceEstimate().correlationTime();
    if (engines > FEW_ENGINES + 0.5) {
      double ofValues =
          rest.varianceEstimate().variance() * (double) rest.count() / rest.variance();
      minCut +=
          EXTRA_TIMES_PER_LOG_ENGINES
              * StrictMath.log(engines / FEW_ENGINES)
              * Math.max(ofValues, rest.halfVarianceBatchSize(rest.varianceEstimate().variance()));
      double drift = DRIFT_MARGIN * clearestDrift(ensemble, rest);
      if (drift > ensemble.size() / 2.0) {
        return NOT_OVER;
      }
      cut = Math.max(cut, (long) (drift * (double) ensemble.step()));
    }
    return Math.max(cut, (long) Math.min(minCut, MAX_SHARE * length));
  }

  /**
   * Returns the length of the prefix that differs most from the second half, or 0 if none does
   * significantly.
   */
  private static int clearestDrift(EnsembleAverage ensemble, Sample rest) {
    int half = ensemble.size() / 2;
    double later = ensemble.mean(half, ensemble.size());
    double varianceByWeight =
        rest.varianceEstimate().variance() * (double) rest.count() * rest.meanWeight();
    double laterWeight = IntStream.range(half, ensemble.size()).mapToDouble(ensemble::weight).sum();
    double weight = 0;
    double sum = 0;
    double greatest = CLEAR_DRIFT;
    int clearest = 0;
    for (int i = 0; i < half; i++) {
      weight += ensemble.weight(i);
      sum += ensemble.weight(i) > 0 ? ensemble.weight(i) * (ensemble.mean(i, i + 1) - later) : 0;
      double z = Math.abs(sum) / Math.sqrt(varianceByWeight * weight * (1 + weight / laterWeight));
      if (z > greatest) {
        greatest = z;
        clearest = i + 1;
      }
    }
    return clearest;
  }
}
