package org.mrip.controller.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.mrip.controller.stats.data.CriticalValues;
import org.mrip.controller.text.Figures;
import org.mrip.models.Catalogue;
import org.mrip.models.DrawnProcess;
import org.mrip.models.TestProcess;
import org.mrip.models.Truth;

/**
 * One model, engine count and target on which the rule is tried.
 *
 * @param group the cells whose results are summed up together
 * @param ideal the run length that someone who knew the variance would need
 * @param horizon how many observations of a run are recorded, over all engines
 */
record Cell(
    String group,
    String model,
    Map<String, String> parameters,
    String measure,
    int engines,
    double precision,
    double mean,
    double ideal,
    long horizon,
    int runs) {
  /** The processes that the rule is fitted on. The documentation reports on other numbers. */
  private static final int LAST_NUMBER = 75;

  static List<Cell> all() {
    List<Cell> cells = new ArrayList<>();
    for (int number = 1; number <= LAST_NUMBER; number++) {
      DrawnProcess drawn = DrawnProcess.of(number);
      // One family is kept out of the fitting, to show how the rule does on a kind that it has not
      // met.
      for (int engines :
          drawn.family() == DrawnProcess.Family.BIRTH_DEATH
              ? List.<Integer>of()
              : List.of(1, 8, 64)) {
        TestProcess process = drawn.process();
        double scales = (drawn.family() == DrawnProcess.Family.QUEUE ? 2000 : 600) + 25 * engines;
        cells.add(
            of(
                "drawn, " + Figures.count(engines, "engine"),
                "drawn",
                "number",
                number,
                "value",
                engines,
                drawn.precision(),
                new Truth(process.mean(), process.varianceConstant()),
                scales * process.timeScale(),
                engines < 64 ? 150 : 50));
      }
    }
    for (int engines : List.of(1, 8)) {
      for (double precision : List.of(0.2, 0.05)) {
        for (String queue : List.of("mm1", "md1", "mh21")) {
          Truth truth =
              Catalogue.find(queue).orElseThrow().truths(Map.of("load", "0.7")).get("wait");
          cells.add(
              of(
                  "queues at " + Figures.level(precision),
                  queue,
                  "load",
                  0.7,
                  "wait",
                  engines,
                  precision,
                  truth,
                  1e5,
                  400));
        }
      }
      for (String queue : List.of("lifo", "sjf")) {
        Truth truth = Catalogue.find(queue).orElseThrow().truths(Map.of("load", "0.8")).get("wait");
        cells.add(of("disciplines", queue, "load", 0.8, "wait", engines, 0.2, truth, 1e5, 300));
      }
      cells.add(
          of(
              "independent",
              "bernoulli",
              "p",
              0.01,
              "value",
              engines,
              0.2,
              new Truth(0.01, 0.0099),
              0,
              400));
      cells.add(
          of(
              "independent",
              "lognormal",
              "sigma",
              1,
              "value",
              engines,
              0.02,
              new Truth(Math.exp(0.5), Math.E * (Math.E - 1)),
              0,
              400));
    }
    for (int engines : List.of(1, 4, 16, 64)) {
      cells.add(
          of(
              "cache",
              "cache",
              "capacity",
              2000,
              "hit",
              engines,
              0.05,
              Truth.of(0.5523),
              3e5 + 3e4 * engines,
              100));
    }
    return cells;
  }

  private static Cell of(
      String group,
      String model,
      String parameter,
      Number value,
      String measure,
      int engines,
      double precision,
      Truth truth,
      double leastHorizon,
      int runs) {
    double ideal =
        truth.varianceConstant()
            * Math.pow(CriticalValues.normal(0.95) / (precision * truth.mean()), 2);
    double horizon =
        Math.max(
            Math.max(leastHorizon, engines < 64 ? 64000 : 25000 * engines),
            Double.isNaN(ideal) ? 0 : 4 * ideal);
    return new Cell(
        group,
        model,
        Map.of(parameter, value.toString()),
        measure,
        engines,
        precision,
        truth.mean(),
        ideal,
        (long) horizon,
        runs);
  }
}
