package org.mrip.controller.stats.estimand;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.mrip.controller.stats.data.HistogramPool;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.stats.interval.Interval;
import org.mrip.controller.stats.stopping.Assessment;
import org.mrip.controller.stats.stopping.GuardFailure;
import org.mrip.controller.stats.stopping.Target;

/**
 * A steady-state quantile, by Woodruff's inversion.
 *
 * <p>With x the sample's p-quantile, the share of each block that lies below x is a series whose
 * mean is p. The stopping rule gives that mean a half-width h, warm-up and guard included. The
 * quantile's interval runs from the sample's (p − h)-quantile to its (p + h)-quantile, out to the
 * far edges of their buckets, so it holds the histogram's own error. A bucket that straddles p
 * counts in part, which also serves for ties.
 *
 * <p>Source: Woodruff (1952), Journal of the American Statistical Association 47.
 */
public final class QuantileAnalysis implements EstimandAnalysis {
  /**
   * The half-width h may be this share of the nearer tail. Beyond it, too few excursions have been
   * seen.
   */
  private static final double WIDEST_SHARE = 0.35;

  /**
   * The inversion has noise of its own, for which h is widened by its share of the tail, up to
   * this.
   */
  private static final double MOST_WIDENING = 0.08;

  private final double p;
  private final HistogramPool pool;
  private final boolean guarded;
  private long cut;
  private boolean atLimit;

  public QuantileAnalysis(double p, HistogramPool pool, boolean guarded) {
    this.p = p;
    this.pool = pool;
    this.guarded = guarded;
  }

  @Override
  public Assessment assess(Judge judge, List<Series> series, Target asked) {
    atLimit = false;
    HistogramPool.Distribution whole = pool.after(series, 0);
    if (whole.isEmpty()) {
      return new Assessment.Empty();
    }
    HistogramPool.Distribution kept = pool.after(series, cut);
    Assessment shares = judge.assess(shares(series, kept), asked);
    if (shares instanceof Assessment.Valid first && first.cut() != cut) {
      cut = first.cut();
      kept = pool.after(series, cut);
      if (Math.abs(first.interval().estimate() - p) > first.interval().halfWidth() / 2) {
        shares = judge.assess(shares(series, kept), asked); // The cut has moved the quantile far.
      }
    }
    if (shares instanceof Assessment.Valid believable) {
      return invert(believable, kept, whole.quantile(p), asked);
    }
    if (shares instanceof Assessment.Constant constant) {
      return oneBucket(series, kept, constant, judge, asked);
    }
    return shares instanceof Assessment.Rejected doubtful
        ? new Assessment.Rejected(whole.quantile(p), 0, doubtful.failure())
        : shares;
  }

  @Override
  public boolean isAtLimit() {
    return atLimit;
  }

  private Assessment invert(
      Assessment.Valid shares, HistogramPool.Distribution kept, double plain, Target asked) {
    double share = shares.interval().halfWidth() / Math.min(p, 1 - p);
    double widest = guarded ? WIDEST_SHARE : 1;
    if (share > widest) {
      return new Assessment.Rejected(
          plain,
          0,
          new GuardFailure(
              GuardFailure.Cause.TAIL,
              Math.pow(widest / share, 2),
              "too few stretches of the run lie beyond the quantile"));
    }
    double h = shares.interval().halfWidth() * (guarded ? 1 + Math.min(share, MOST_WIDENING) : 1);
    double estimate = kept.quantile(p);
    atLimit =
        kept.key(p + h) - kept.key(p - h) <= 2
            && kept.edge(p, 1) - kept.edge(p, 0) > asked.halfWidth(estimate);
    return new Assessment.Valid(
        new Interval(
            estimate, kept.edge(p - h, 0), kept.edge(p + h, 1), shares.interval().used(), Map.of()),
        shares.cut(),
        shares.confirmed());
  }

  /** All values share a bucket. They may be one number, or vary by less than it is wide. */
  private Assessment oneBucket(
      List<Series> series,
      HistogramPool.Distribution kept,
      Assessment.Constant shares,
      Judge judge,
      Target asked) {
    Assessment values = judge.assess(series, asked);
    if (!(values instanceof Assessment.Valid believable) || shares.discarded() > 0) {
      return values;
    }
    Interval interval =
        new Interval(
            believable.interval().estimate(),
            kept.edge(p, 0),
            kept.edge(p, 1),
            believable.interval().used(),
            Map.of());
    atLimit = true;
    return new Assessment.Valid(interval, believable.cut(), believable.confirmed());
  }

  /** Returns each block's share below the quantile, as blocks of values from 0 to 1. */
  private List<Series> shares(List<Series> series, HistogramPool.Distribution kept) {
    int key = kept.key(p);
    double part = kept.part(p);
    List<Series> all = new ArrayList<>();
    for (Series s : series) {
      Series shares = Series.sharesOf(s);
      for (int i = 0; i < s.size(); i++) {
        double below = s.histogram(i).below(key);
        double at = s.histogram(i).below(key + 1) - below;
        double mean = s.weight(i) > 0 ? (below + part * at) / s.weight(i) : 0;
        double above = s.histogram(i).total() - below - at;
        shares.add(
            s.count(i),
            s.weight(i),
            mean,
            below * (1 - mean) * (1 - mean)
                + at * (part - mean) * (part - mean)
                + Math.max(0, above) * mean * mean,
            null);
      }
      all.add(shares);
    }
    return all;
  }
}
