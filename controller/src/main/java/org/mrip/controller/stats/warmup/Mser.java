package org.mrip.controller.stats.warmup;

import org.mrip.controller.stats.data.EnsembleAverage;
import org.mrip.controller.stats.data.Sample;

/**
 * White's marginal standard error rule, applied to the ensemble average.
 *
 * <p>It cuts at the point d that minimises Σ wⱼ² (yⱼ − ȳ)² / (Σ wⱼ)² over j ≥ d, which for equal
 * weights is the usual Σ (yⱼ − ȳ)² / (n − d)². Only the first half is searched, since a short tail
 * can have a low variance by chance; a minimum at that limit means that the warm-up is not over.
 *
 * <p>Source: White (1997), Simulation 69(6).
 */
final class Mser implements Warmup {
  /**
   * The truncation point that minimises the statistic.
   *
   * @param ratio the statistic there, divided by the statistic with no truncation
   */
  record Minimum(int point, double ratio) {}

  @Override
  public long cut(Sample whole) {
    EnsembleAverage ensemble = EnsembleAverage.of(whole.series());
    int point = minimum(ensemble).point();
    return point >= ensemble.size() / 2 ? NOT_OVER : point * ensemble.step();
  }

  @Override
  public String description() {
    return "the marginal standard error rule";
  }

  static Minimum minimum(EnsembleAverage ensemble) {
    double w = 0;
    double s = 0;
    double ww = 0;
    double ws = 0;
    double ss = 0;
    double statistic = 0;
    double least = Double.POSITIVE_INFINITY;
    int best = 0;
    for (int d = ensemble.size() - 1; d >= 0; d--) {
      w += ensemble.weight(d);
      s += ensemble.sum(d);
      ww += ensemble.weight(d) * ensemble.weight(d);
      ws += ensemble.weight(d) * ensemble.sum(d);
      ss += ensemble.sum(d) * ensemble.sum(d);
      double mean = s / w;
      statistic = Math.max(0, ss - 2 * mean * ws + mean * mean * ww) / (w * w);
      if (d <= ensemble.size() / 2 && statistic <= least) {
        least = statistic;
        best = d;
      }
    }
    return new Minimum(best, statistic > 0 ? least / statistic : 1);
  }
}
