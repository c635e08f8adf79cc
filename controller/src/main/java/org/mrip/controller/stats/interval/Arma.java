package org.mrip.controller.stats.interval;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.stats.data.Moments;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.text.Figures;

/**
 * Schriber and Andrews's interval: fit an ARMA model of order up to (3, 3) to 200 to 400 batch
 * means, check it by Ljung and Box's test at 0.05, and take Var(mean) from its spectrum at
 * frequency 0.
 *
 * <p>They identify the order by Gray, Kelley and McIntire's D statistic. This takes the least BIC
 * among the models that pass the check, and tries more terms only while that falls. The degrees of
 * freedom are the number of independent points that the series is worth, less the terms and the
 * mean. With {@code q=0} it is Fishman's autoregressive method.
 *
 * <p>Source: Schriber and Andrews (1984), as Andrews describes it in Kelton's forum of that year.
 */
final class Arma implements Estimator {
  private static final int FEWEST_POINTS = 100;
  private static final int MOST_POINTS = 400;
  private static final int CHECK_LAGS = 20;
  private static final double CHECK_LEVEL = 0.05;

  private final int mostP;
  private final int mostQ;

  Arma(MethodSettings settings) {
    mostP = settings.count("p", 3, 0, 10);
    mostQ = settings.count("q", 3, 0, 3);
  }

  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    if (sample.mostBatches() < FEWEST_POINTS) {
      return null;
    }
    long size = sample.sizeFor(MOST_POINTS);
    double[] x = Moments.centred(sample.batchesOf(size));
    ArmaFit fit = sample.cancels(x) ? ArmaFit.of(x, 0, 0) : identify(x);
    if (fit == null) {
      return null;
    }
    double worth =
        fit.varianceConstant() > Moments.meanSquare(x)
            ? x.length * Moments.meanSquare(x) / fit.varianceConstant()
            : x.length;
    return Interval.student(
            sample,
            fit.varianceConstant() * (double) size / (double) sample.count(),
            worth - fit.terms() - 1,
            confidence)
        .with("model", fit)
        .with("batchSize", size)
        .with("shockVariance", Figures.significant(fit.shockVariance(), 3))
        .with("ljungBoxP", Figures.fixed(fit.ljungBox(CHECK_LAGS), 2));
  }

  @Override
  public String need() {
    return "no ARMA model of the batch means passes the Ljung-Box check";
  }

  private @Nullable ArmaFit identify(double[] x) {
    ArmaFit best = null;
    double least = Double.POSITIVE_INFINITY;
    for (int terms = 0;
        terms <= mostP + mostQ && (best == null || best.terms() == terms - 1);
        terms++) {
      for (int p = Math.min(terms, mostP); p >= Math.max(0, terms - mostQ); p--) {
        ArmaFit fit = ArmaFit.of(x, p, terms - p);
        double bic =
            x.length * StrictMath.log(fit.shockVariance()) + terms * StrictMath.log(x.length);
        if (bic < least && fit.ljungBox(CHECK_LAGS) >= CHECK_LEVEL) {
          least = bic;
          best = fit;
        }
      }
    }
    return best;
  }
}
