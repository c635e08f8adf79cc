package org.mrip.controller.stats.interval;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.CriticalValues;
import org.mrip.controller.stats.data.CycleSums;
import org.mrip.controller.stats.data.Moments;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.data.Series;

/**
 * The regenerative interval for r = ΣY / ΣN, over complete cycles with sums Y and lengths N. What
 * precedes an engine's first regeneration point is left out, and no other warm-up is needed. Cycles
 * are summed in groups, which are also independent, and n is the number of groups.
 *
 * <p>Source: Crane and Iglehart (1975); Iglehart (1975) for Fieller's and the jackknife interval;
 * Meketon and Heidelberger (1982) for the last cycle.
 */
final class Regenerative implements Estimator {
  enum Kind {
    /** r ± t s / (N̄ √n), where s² is the variance of Y − rN. */
    CLASSICAL,
    /** Every ρ for which the mean of Y − ρN is within t standard errors of 0. */
    FIELLER,
    /** Student's interval on the pseudo-values n r − (n − 1) r₋ᵢ, which reduces the bias of r. */
    JACKKNIFE
  }

  /**
   * How to treat each engine's unfinished cycle. It tends to be long, so dropping it causes a bias
   * that more engines do not reduce.
   */
  enum LastCycle {
    /** All engines step back by the longest unfinished cycle, and complete the cycle there. */
    ALIGNED,
    /** Each engine's cycles end at its last regeneration point. */
    DROPPED,
    /** A run length is fixed, and each engine goes on until its current cycle is complete. */
    COMPLETED
  }

  private static final int MIN_CYCLES = 100;
  private static final int MIN_GROUPS = 10;

  private final Kind kind;
  private final LastCycle lastCycle;
  private long[] horizons = {};
  private @Nullable Interval lastInterval;

  private boolean hasRegenerated;

  Regenerative(MethodSettings settings) {
    kind = settings.choice("interval", Kind.CLASSICAL);
    lastCycle = settings.choice("last-cycle", LastCycle.ALIGNED);
  }

  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    long stepBack = 0;
    for (Series s : sample.series()) {
      long start = CycleSums.lastMarkedBlockStart(s);
      hasRegenerated |= start >= 0;
      stepBack = Math.max(stepBack, start < 0 ? 0 : s.observations() - start);
    }
    List<Series> series = sample.series();
    horizons = horizons.length == series.size() ? horizons : new long[series.size()];
    // An engine with no data beyond its horizon has ended, so its cycle is not waited for.
    if (lastCycle == LastCycle.COMPLETED
        && IntStream.range(0, horizons.length)
            .anyMatch(
                e ->
                    horizons[e] > Math.max(0, CycleSums.lastMarkedBlockStart(series.get(e)))
                        && horizons[e] < series.get(e).observations())) {
      return lastInterval;
    }
    CycleSums sums = new CycleSums(series, sample.mean());
    for (int e = 0; e < horizons.length; e++) {
      sums.add(
          series.get(e),
          switch (lastCycle) {
            case ALIGNED -> series.get(e).observations() - stepBack;
            case DROPPED -> Long.MAX_VALUE;
            case COMPLETED -> horizons[e];
          });
      horizons[e] = series.get(e).observations();
    }
    boolean enough =
        sums.cycles() >= MIN_CYCLES
            && sums.groups() >= MIN_GROUPS
            && Moments.mean(sums.weights()) > 0;
    lastInterval = enough ? interval(sums, confidence) : null;
    return lastInterval;
  }

  @Override
  public String reasonForNoInterval() {
    return hasRegenerated
        ? "the method needs more regeneration cycles"
        : "there are no regeneration points; mark them with regenerate(), or in a file with"
            + " --regenerate-at, or use another --method";
  }

  @Override
  public boolean handlesWarmup() {
    return true;
  }

  private @Nullable Interval interval(CycleSums sums, double confidence) {
    double[] y = sums.sums();
    double[] w = sums.weights();
    int n = y.length;
    double t = CriticalValues.student(confidence, n - 1);
    double length = Moments.mean(w);
    double ratio = Moments.mean(y) / length;
    double[] residuals = new double[n];
    Arrays.setAll(residuals, i -> (y[i] - ratio * w[i]) / length);
    double centre = sums.origin() + ratio;
    Interval interval =
        switch (kind) {
          case CLASSICAL ->
              Interval.around(
                  centre, t * Math.sqrt(Moments.variance(residuals) / n), sums.observations());
          case JACKKNIFE -> {
            double[] pseudo = new double[n]; // The pseudo-values minus r.
            Arrays.setAll(pseudo, i -> (n - 1) * residuals[i] / (n - w[i] / length));
            yield Interval.around(
                centre + Moments.mean(pseudo),
                t * Math.sqrt(Moments.variance(pseudo) / n),
                sums.observations());
          }
          case FIELLER -> {
            // Solves d² = k (Var e − 2d Cov(e, v) + d² Var v) for d = ρ − r, where e are the
            // residuals, v = N/N̄ and k = t²/n.
            double k = t * t / n;
            double a = 1 - k * Moments.variance(w) / (length * length);
            double b =
                k
                    * IntStream.range(0, n).mapToDouble(i -> residuals[i] * w[i] / length).sum()
                    / (n - 1);
            double root = Math.sqrt(b * b + a * k * Moments.variance(residuals));
            yield new Interval(
                centre,
                centre - (b + root) / a,
                centre + (root - b) / a,
                sums.observations(),
                Map.of());
          }
        };
    boolean bounded =
        interval.lower() <= interval.estimate()
            && interval.estimate() <= interval.upper()
            && Double.isFinite(interval.halfWidth());
    return bounded ? interval.with("cycles", sums.cycles()) : null;
  }
}
