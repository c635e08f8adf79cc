package org.mrip.controller.stats.warmup;

import java.util.stream.IntStream;
import org.mrip.controller.stats.data.EnsembleAverage;
import org.mrip.controller.stats.data.Sample;

/**
 * The default warm-up: the longer of two cuts.
 *
 * <p>A start that is plain to see is cut at 1.5 times the MSER point, but only if MSER halves its
 * score there; on skewed data a smaller gain is usually an honest excursion. A start too faint to
 * see still biases every engine alike, so a few memories of the process are always cut: more with
 * many engines, since the interval narrows with their number and the bias does not.
 *
 * <p>Where single values are noisy, a start can last many memories and still hide from MSER. Past a
 * few engines that matters, so the cut then grows further, and a test of the running sum looks for
 * such a start.
 */
public final class AutoWarmup implements Warmup {
  private static final double CLEAR_GAIN = 0.5;
  private static final double MARGIN = 1.5;

  /**
   * Bias fades exponentially, so the memories to cut grow with the logarithm of the engine count.
   */
  private static final double MEMORIES_PER_LOG = 0.4;

  /** A run that would lose more than this to its memory is one that the guard rejects anyway. */
  private static final double GREATEST_SHARE = 0.25;

  private static final double FEW_ENGINES = 8;
  private static final double MORE_MEMORIES_PER_LOG = 4;

  /** Standard errors at which the running sum shows a start; chance does not reach this. */
  private static final double CLEAR_DRIFT = 4;

  /**
   * A fading start shows most clearly at about its time constant, and is cut at so many times that.
   */
  private static final double DRIFT_MARGIN = 4;

  @Override
  public String description() {
    return "the marginal standard error rule, with a minimum set by the correlation time";
  }

  @Override
  public long cut(Sample whole) {
    EnsembleAverage profile = EnsembleAverage.of(whole.series());
    Mser.Minimum minimum = Mser.minimum(profile);
    long visible = minimum.gain() < CLEAR_GAIN ? (long) Math.ceil(MARGIN * minimum.point()) : 0;
    if (visible > profile.size() / 2) {
      return NOT_OVER;
    }
    long cut = visible * profile.step();
    Sample rest = whole.after(cut);
    if (!rest.canEstimateVariance()) {
      return cut;
    }
    double length = rest.typicalLength();
    double engines = (double) rest.count() / length;
    double faint =
        (1 + MEMORIES_PER_LOG * StrictMath.log(engines))
            * rest.varianceEstimate().correlationTime();
    if (engines > FEW_ENGINES + 0.5) {
      double ofValues =
          rest.varianceEstimate().variance() * (double) rest.count() / rest.variance();
      faint +=
          MORE_MEMORIES_PER_LOG
              * StrictMath.log(engines / FEW_ENGINES)
              * Math.max(ofValues, rest.halfwaySize(rest.varianceEstimate().variance()));
      double drift = DRIFT_MARGIN * clearestDrift(profile, rest);
      if (drift > profile.size() / 2.0) {
        return NOT_OVER;
      }
      cut = Math.max(cut, (long) (drift * (double) profile.step()));
    }
    return Math.max(cut, (long) Math.min(faint, GREATEST_SHARE * length));
  }

  /**
   * Returns after how many points the profile's start is furthest from its later half, or 0 if none
   * is clearly so.
   */
  private static int clearestDrift(EnsembleAverage profile, Sample rest) {
    int half = profile.size() / 2;
    double later = profile.mean(half, profile.size());
    double varianceByWeight =
        rest.varianceEstimate().variance() * (double) rest.count() * rest.meanWeight();
    double laterWeight = IntStream.range(half, profile.size()).mapToDouble(profile::weight).sum();
    double weight = 0;
    double sum = 0;
    double greatest = CLEAR_DRIFT;
    int clearest = 0;
    for (int i = 0; i < half; i++) {
      weight += profile.weight(i);
      sum += profile.weight(i) > 0 ? profile.weight(i) * (profile.mean(i, i + 1) - later) : 0;
      double z = Math.abs(sum) / Math.sqrt(varianceByWeight * weight * (1 + weight / laterWeight));
      if (z > greatest) {
        greatest = z;
        clearest = i + 1;
      }
    }
    return clearest;
  }
}
