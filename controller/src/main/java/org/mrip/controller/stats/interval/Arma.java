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
 * among the models that pass the check, and adds terms only while the BIC falls. The degrees of
 * freedom are the effective sample size less p + q + 1. With {@code q=0} it is Fishman's
 * autoregressive method.
 *
 * <p>Source: Schriber and Andrews (1984), as Andrews describes it in Kelton's forum of that year.
 */
final class Arma implements Estimator {
  private static final int MIN_POINTS = 100;
  private static final int MAX_POINTS = 400;
  private static final int LJUNG_BOX_LAGS = 20;
  private static final double LJUNG_BOX_LEVEL = 0.05;

  private final int maxP;
  private final int maxQ;

  Arma(MethodSettings settings) {
    maxP = settings.count("p", 3, 0, 10);
    maxQ = settings.count("q", 3, 0, 3);
  }

  @Override
  public @Nullable Interval estimate(Sample sample, double confidence) {
    if (sample.maxBatches() < MIN_POINTS) {
      return null;
    }
    long size = sample.batchSizeFor(MAX_POINTS);
    double[] x = Moments.centred(sample.batchMeansOfSize(size));
    ArmaFit fit = sample.valuesCancel(x) ? ArmaFit.of(x, 0, 0) : identify(x);
    if (fit == null) {
      return null;
    }
    double effectiveSize =
        fit.varianceConstant() > Moments.meanSquare(x)
            ? x.length * Moments.meanSquare(x) / fit.varianceConstant()
            : x.length;
    return Interval.student(
            sample,
            fit.varianceConstant() * (double) size / (double) sample.count(),
            effectiveSize - fit.terms() - 1,
            confidence)
        .with("model", fit)
        .with("batchSize", size)
        .with("shockVariance", Figures.significant(fit.residualVariance(), 3))
        .with("ljungBoxP", Figures.fixed(fit.ljungBoxPValue(LJUNG_BOX_LAGS), 2));
  }

  @Override
  public String reasonForNoInterval() {
    return "no ARMA model of the batch means passes the Ljung-Box test";
  }

  private @Nullable ArmaFit identify(double[] x) {
    ArmaFit best = null;
    double bestBic = Double.POSITIVE_INFINITY;
    for (int terms = 0;
        terms <= maxP + maxQ && (best == null || best.terms() == terms - 1);
        terms++) {
      for (int p = Math.min(terms, maxP); p >= Math.max(0, terms - maxQ); p--) {
        ArmaFit fit = ArmaFit.of(x, p, terms - p);
        double bic =
            x.length * StrictMath.log(fit.residualVariance()) + terms * StrictMath.log(x.length);
        if (bic < bestBic && fit.ljungBoxPValue(LJUNG_BOX_LAGS) >= LJUNG_BOX_LEVEL) {
          bestBic = bic;
          best = fit;
        }
      }
    }
    return best;
  }
}
