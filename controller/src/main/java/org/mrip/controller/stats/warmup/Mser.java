package org.mrip.controller.stats.warmup;

import org.mrip.controller.stats.data.EnsembleAverage;
import org.mrip.controller.stats.data.Sample;

/**
 * White's marginal standard error rule, on the average over engines.
 *
 * <p>It cuts at the point d that minimises Σ wⱼ² (yⱼ − ȳ)² / (Σ wⱼ)² over j ≥ d, which for equal
 * weights is the usual Σ (yⱼ − ȳ)² / (n − d)². Only the first half is searched, since a short tail
 * can look calm by chance; a minimum at that limit means that the warm-up is not over.
 *
 * <p>Source: White (1997), Simulation 69(6).
 */
public final class Mser implements Warmup {
  /**
   * The best cut.
   *
   * @param gain its score over the score of no cut
   */
  public record Minimum(int point, double gain) {}

  @Override
  public long cut(Sample whole) {
    EnsembleAverage profile = EnsembleAverage.of(whole.series());
    int point = minimum(profile).point();
    return point >= profile.size() / 2 ? NOT_OVER : point * profile.step();
  }

  @Override
  public String description() {
    return "the marginal standard error rule";
  }

  public static Minimum minimum(EnsembleAverage profile) {
    double w = 0;
    double s = 0;
    double ww = 0;
    double ws = 0;
    double ss = 0;
    double score = 0;
    double least = Double.POSITIVE_INFINITY;
    int best = 0;
    for (int d = profile.size() - 1; d >= 0; d--) {
      w += profile.weight(d);
      s += profile.sum(d);
      ww += profile.weight(d) * profile.weight(d);
      ws += profile.weight(d) * profile.sum(d);
      ss += profile.sum(d) * profile.sum(d);
      double mean = s / w;
      score = Math.max(0, ss - 2 * mean * ws + mean * mean * ww) / (w * w);
      if (d <= profile.size() / 2 && score <= least) {
        least = score;
        best = d;
      }
    }
    return new Minimum(best, score > 0 ? least / score : 1);
  }
}
