package org.mrip.controller.report.page;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.mrip.controller.config.Goal;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.stats.stopping.Target;
import org.mrip.controller.stats.warmup.Warmup;
import org.mrip.controller.text.Figures;
import org.mrip.controller.text.Values;

/** Says how a run was analysed, in words that can go into a paper. */
final class MethodSentence {
  private MethodSentence() {}

  static String of(RunSpec spec, int engines, String version) {
    Set<Goal> goals =
        new LinkedHashSet<>(
            spec.goals().includesUnnamed() ? List.of(spec.goals().common()) : List.of());
    spec.goals().named().values().forEach(goals::addAll);
    String data =
        spec.terminating()
            ? "independent terminating replications, taken in order of their index"
            : Figures.count(engines, "independent replication")
                + (spec.recorded() ? ", as recorded" : engines > 1 ? " run in parallel" : "")
                + ", with "
                + warmup(spec.warmup().get());
    String methods =
        goals.stream()
            .map(Goal::method)
            .distinct()
            .map(method -> "the method \"" + Values.name(method) + "\" (" + method.summary() + ")")
            .collect(Collectors.joining(" and "));
    String targets =
        goals.stream()
            .map(goal -> target(goal.target()))
            .distinct()
            .collect(Collectors.joining(" or, for other measures, "));
    return "Estimates were made with mrip "
        + version
        + " from "
        + data
        + ". The "
        + Figures.level(spec.goals().confidence())
        + (spec.goals().joint() ? " joint (Bonferroni)" : "")
        + " confidence intervals came from "
        + methods
        + (spec.guarded() ? ", under a guard against early stopping" : "")
        + (goals.stream().anyMatch(goal -> goal.quantile() > 0)
            ? ", and those of quantiles from Woodruff's inversion"
            : "")
        + (spec.recorded()
            ? "."
            : ". The run was sequential, with a target half-width of " + targets + ".");
  }

  private static String target(Target target) {
    String relative = Figures.level(target.relative()) + " of the estimate";
    String absolute = Figures.significant(target.absolute(), 6);
    return target.absolute() == 0
        ? relative
        : target.relative() == 0 ? absolute : relative + " or " + absolute;
  }

  private static String warmup(Warmup warmup) {
    return warmup instanceof Warmup.Fixed fixed
        ? fixed.count() == 0
            ? "no warm-up removed"
            : "the first " + Figures.count(fixed.count(), "observation") + " of each removed"
        : "the warm-up removed by " + warmup.description();
  }
}
