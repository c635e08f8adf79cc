package org.mrip.controller.study;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mrip.controller.run.Design;
import org.mrip.controller.run.Goal;
import org.mrip.controller.run.Settings;
import org.mrip.models.ReferenceModel;
import org.mrip.models.Truth;

/** What theory says of each row of a reference model's result. */
public final class Truths {
  private Truths() {}

  /** Returns the truths by the rows' names. In a comparison they are those of the differences. */
  public static Map<String, Truth> of(ReferenceModel model, Settings settings) {
    Map<String, Truth> truths = new HashMap<>();
    List<Map<String, String>> configurations = settings.design().configurations();
    model
        .truths(settings.parameters())
        .forEach(
            (measure, truth) -> {
              for (int c = 1; c < configurations.size(); c++) {
                Map<String, String> parameters = new HashMap<>(settings.parameters());
                parameters.putAll(configurations.get(c));
                Truth other = model.truths(parameters).get(measure);
                if (other != null) {
                  truths.put(Design.difference(measure, c), Truth.of(other.mean() - truth.mean()));
                }
              }
              for (Goal goal :
                  configurations.isEmpty() ? settings.goals(measure) : List.<Goal>of()) {
                truths.put(
                    goal.label(measure),
                    goal.quantile() == 0
                        ? truth
                        : Truth.of(
                            model.quantile(measure, goal.quantile(), settings.parameters())));
              }
            });
    truths.values().removeIf(truth -> Double.isNaN(truth.mean()));
    return truths;
  }
}
