package org.mrip.controller.stats.warmup;

import java.util.Arrays;
import org.mrip.controller.stats.data.CriticalValues;
import org.mrip.controller.stats.data.EnsembleAverage;
import org.mrip.controller.stats.data.Moments;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.interval.Spectral;

/**
 * Schruben's test for initialisation bias, applied in turn to windows of the ensemble average.
 *
 * <p>The first guess is where the series has crossed its running mean 25 times. The window after it
 * is half that long, and at least 200 observations and 100 blocks. On its n points, T = √45
 * n^(−3/2) σ⁻¹ Σ k (1 − k/n) (ȳₙ − ȳₖ), with σ² the spectral estimate from the last 100. If
 * Student's test at 5% rejects, the window slides on by half the first guess. The first cut that
 * passes is kept.
 *
 * <p>Source: Schruben, Singh and Tierney (1983); Pawlikowski (1990), section 3.
 */
final class Schruben implements Warmup {
  private static final int CROSSINGS = 25;
  private static final int MIN_WINDOW = 200;
  private static final int VARIANCE_POINTS = 100;
  private static final double LEVEL = 0.95;

  private long guess = NOT_OVER;
  private long start;
  private boolean passed;

  @Override
  public long cut(Sample whole) {
    if (passed) {
      return start;
    }
    EnsembleAverage ensemble = EnsembleAverage.of(whole.series());
    long step = ensemble.step();
    if (guess == NOT_OVER) {
      guess = firstGuess(ensemble);
      start = guess;
    }
    while (guess != NOT_OVER && !passed) {
      long from = (start + step - 1) / step;
      long to = from + Math.max(VARIANCE_POINTS, Math.max(MIN_WINDOW, guess / 2) / step);
      if (to > ensemble.size()) {
        break;
      }
      passed = isStationary(window(ensemble, (int) from, (int) to));
      start = from * step + (passed ? 0 : guess / 2);
    }
    return passed ? start : NOT_OVER;
  }

  @Override
  public String description() {
    return "Schruben's test";
  }

  @Override
  public boolean needsManyBlocks() {
    return true;
  }

  /** Returns T, given the variance constant. */
  static double statistic(double[] y, double varianceConstant) {
    int n = y.length;
    double mean = Moments.mean(y);
    double bridge = 0; // k (ȳₙ − ȳₖ)
    double sum = 0;
    for (int k = 1; k <= n; k++) {
      bridge += mean - y[k - 1];
      sum += (1 - (double) k / n) * bridge;
    }
    return sum == 0 ? 0 : Math.sqrt(45 / (varianceConstant * n)) * sum / n;
  }

  private static boolean isStationary(double[] window) {
    Spectral.Fit fit =
        Spectral.fit(
            Arrays.copyOfRange(window, window.length - VARIANCE_POINTS, window.length),
            Spectral.POINTS,
            Spectral.DEGREE);
    return Math.abs(statistic(window, fit.density()))
        <= CriticalValues.student(LEVEL, (double) fit.degreesOfFreedom());
  }

  /** Returns the linearised means of part of the ensemble average, less their mean. */
  private static double[] window(EnsembleAverage ensemble, int from, int to) {
    double weight = 0;
    double sum = 0;
    for (int i = from; i < to; i++) {
      weight += ensemble.weight(i);
      sum += ensemble.sum(i);
    }
    double[] window = new double[to - from];
    for (int i = from; i < to && weight > 0; i++) {
      window[i - from] =
          (ensemble.sum(i) - ensemble.weight(i) * sum / weight) * window.length / weight;
    }
    return window;
  }

  private static long firstGuess(EnsembleAverage ensemble) {
    double weight = 0;
    double sum = 0;
    double side = 0;
    int crossings = 0;
    for (int i = 0; i < ensemble.size(); i++) {
      weight += ensemble.weight(i);
      sum += ensemble.sum(i);
      double now = Math.signum(ensemble.sum(i) * weight - sum * ensemble.weight(i));
      // A point on the running mean counts too, or a sequence of equal blocks would never pass.
      if ((now == 0 || now != side) && i > 1 && ++crossings == CROSSINGS) {
        return (i + 1) * ensemble.step();
      }
      side = now;
    }
    return NOT_OVER;
  }
}
