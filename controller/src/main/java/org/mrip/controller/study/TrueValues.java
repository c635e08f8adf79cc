package org.mrip.controller.study;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mrip.controller.config.Design;
import org.mrip.controller.config.Goal;
import org.mrip.controller.config.RunSpec;
import org.mrip.models.ReferenceModel;
import org.mrip.models.Truth;

/** What theory says of each row of a reference model's result. */
public final class TrueValues {
  private TrueValues() {}

  /** Returns the truths by the rows' names. In a comparison they are those of the differences. */
  public static Map<String, Truth> of(ReferenceModel model, RunSpec spec) {
    Map<String, Truth> truths = new HashMap<>();
    List<Map<String, String>> configurations = spec.design().configurations();
    model
        .truths(spec.parameters())
        .forEach(
            (measure, truth) -> {
              for (int c = 1; c < configurations.size(); c++) {
                Map<String, String> parameters = new HashMap<>(spec.parameters());
                parameters.putAll(configurations.get(c));
                Truth other = model.truths(parameters).get(measure);
                if (other != null) {
                  truths.put(Design.difference(measure, c), Truth.of(other.mean() - truth.mean()));
                }
              }
              for (Goal goal : configurations.isEmpty() ? spec.goals(measure) : List.<Goal>of()) {
                truths.put(
                    goal.label(measure),
                    goal.quantile() == 0
                        ? truth
                        : Truth.of(model.quantile(measure, goal.quantile(), spec.parameters())));
              }
            });
    truths.values().removeIf(truth -> Double.isNaN(truth.mean()));
    return truths;
  }
}
