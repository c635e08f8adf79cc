package org.mrip.controller.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.mrip.controller.stats.data.CriticalValues;
import org.mrip.controller.stats.data.Proportion;
import org.mrip.controller.stats.stopping.Target;
import org.mrip.models.Truth;
import org.mrip.result.MeasureResult;
import org.mrip.result.MeasureStatus;
import org.mrip.result.Verdict;

/** What the runs of a coverage study have given for one measure. */
public final class CoverageTally {
  private final String name;
  private final Truth truth;
  private final Target target;
  private final SummaryStatistics lengths = new SummaryStatistics();
  private final SummaryStatistics halfWidths = new SummaryStatistics();
  private final List<Long> runLengths = new ArrayList<>();
  private final BitSet covered = new BitSet();
  private double confidence = Double.NaN;
  private long unmet;
  private long different;

  public CoverageTally(String name, Truth truth, Target target) {
    this.name = name;
    this.truth = truth;
    this.target = target;
  }

  /** Adds a run. One that gave no interval counts as a miss. */
  public void add(MeasureResult result) {
    covered.set(runLengths.size(), result.contains(truth.mean()));
    runLengths.add(result.observations());
    lengths.addValue((double) result.observations());
    if (result.hasInterval()) {
      halfWidths.addValue(result.halfWidth());
    }
    different +=
        ComparisonReport.differences(List.of(result)).stream()
            .filter(d -> d.verdict() == Verdict.HIGHER || d.verdict() == Verdict.LOWER)
            .count();
    unmet += result.status() == MeasureStatus.CONVERGED ? 0 : 1;
    confidence = result.confidence();
  }

  public String name() {
    return name;
  }

  public double truth() {
    return truth.mean();
  }

  public double confidence() {
    return confidence;
  }

  /** Returns the coverage over all runs, which is what a user gets. */
  public Proportion coverage() {
    return new Proportion(covered.cardinality(), runLengths.size());
  }

  public Proportion coverageOfFirst(int runs) {
    return new Proportion(covered.get(0, runs).cardinality(), Math.min(runs, runLengths.size()));
  }

  /** Returns the coverage without runs more than one standard deviation shorter than the mean. */
  public Proportion filtered() {
    double least = lengths.getMean() - lengths.getStandardDeviation();
    int[] kept =
        IntStream.range(0, runLengths.size()).filter(i -> runLengths.get(i) >= least).toArray();
    return new Proportion(Arrays.stream(kept).filter(covered::get).count(), kept.length);
  }

  public long misses() {
    return runLengths.size() - (long) covered.cardinality();
  }

  /** Returns how often a comparison called the two configurations different. */
  public Proportion calledDifferent() {
    return new Proportion(different, runLengths.size());
  }

  public long unmet() {
    return unmet;
  }

  public double meanObservations() {
    return lengths.getMean();
  }

  /** Returns n* = z²σ²/h², the run length needed with σ² known and no warm-up; or NaN. */
  public double theoreticalObservations() {
    return Double.isNaN(confidence)
        ? Double.NaN
        : Math.pow(CriticalValues.normal(confidence) / target.halfWidth(truth.mean()), 2)
            * truth.varianceConstant();
  }

  public double cost() {
    return meanObservations() / theoreticalObservations();
  }

  public double meanHalfWidth() {
    return halfWidths.getMean();
  }

  /** Returns the half-width's coefficient of variation. */
  public double halfWidthVariation() {
    return halfWidths.getStandardDeviation() / halfWidths.getMean();
  }
}
