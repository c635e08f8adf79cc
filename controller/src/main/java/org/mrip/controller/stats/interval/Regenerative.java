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
 * The regenerative interval for r = ΣY / ΣN, over whole cycles with sums Y and lengths N. What
 * precedes an engine's first regeneration point is left out, and no other warm-up is needed. Cycles
 * come in groups, which are independent too; n counts those.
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
    /**
     * Student's interval on the pseudo-values n r − (n − 1) r₋ᵢ, which also lessens the ratio's
     * bias.
     */
    JACKKNIFE
  }

  /**
   * An unfinished cycle is likely to be long. To drop it biases each engine, however many there
   * are.
   */
  enum LastCycle {
    /**
     * Every engine steps back as far as the one longest without regenerating, and completes its
     * cycle there.
     */
    ALIGNED,
    /** Each engine's cycles end at its last regeneration point. */
    DROPPED,
    /**
     * A length is fixed, and the run goes on until each engine has completed the cycle that it was
     * in.
     */
    COMPLETED
  }

  private static final int FEWEST_CYCLES = 100;
  private static final int FEWEST_GROUPS = 10;

  private final Kind kind;
  private final LastCycle last;
  private long[] horizons = {};
  private @Nullable Interval completed;

  private boolean marked;

  Regenerative(MethodSettings settings) {
    kind = settings.choice("interval", Kind.CLASSICAL);
    last = settings.choice("last-cycle", LastCycle.ALIGNED);
  }

  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    long lag = 0;
    for (Series s : sample.series()) {
      long start = CycleSums.lastMarked(s);
      marked |= start >= 0;
      lag = Math.max(lag, start < 0 ? 0 : s.observations() - start);
    }
    List<Series> series = sample.series();
    horizons = horizons.length == series.size() ? horizons : new long[series.size()];
    // An engine that has not grown since has ended, and will complete nothing.
    if (last == LastCycle.COMPLETED
        && IntStream.range(0, horizons.length)
            .anyMatch(
                e ->
                    horizons[e] > Math.max(0, CycleSums.lastMarked(series.get(e)))
                        && horizons[e] < series.get(e).observations())) {
      return completed;
    }
    CycleSums sums = new CycleSums(series, sample.mean());
    for (int e = 0; e < horizons.length; e++) {
      sums.add(
          series.get(e),
          switch (last) {
            case ALIGNED -> series.get(e).observations() - lag;
            case DROPPED -> Long.MAX_VALUE;
            case COMPLETED -> horizons[e];
          });
      horizons[e] = series.get(e).observations();
    }
    boolean enough =
        sums.cycles() >= FEWEST_CYCLES
            && sums.groups() >= FEWEST_GROUPS
            && Moments.mean(sums.weights()) > 0;
    completed = enough ? interval(sums, confidence) : null;
    return completed;
  }

  @Override
  public String need() {
    return marked
        ? "the method needs more regeneration cycles"
        : "no regeneration point has come; mark them with regenerate(), or in a file with"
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
    double centre = sums.pivot() + ratio;
    Interval interval =
        switch (kind) {
          case CLASSICAL ->
              Interval.around(
                  centre, t * Math.sqrt(Moments.variance(residuals) / n), sums.observations());
          case JACKKNIFE -> {
            double[] pseudo = new double[n]; // Less r.
            Arrays.setAll(pseudo, i -> (n - 1) * residuals[i] / (n - w[i] / length));
            yield Interval.around(
                centre + Moments.mean(pseudo),
                t * Math.sqrt(Moments.variance(pseudo) / n),
                sums.observations());
          }
          case FIELLER -> {
            // With ρ = r + d: d² = k (Var e − 2d Cov(e, v) + d² Var v), for e the residuals, v =
            // N/N̄ and k = t²/n.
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
