package org.mrip.controller.cluster;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.text.Figures;
import org.mrip.proto.Message;

/** Decides whether a host may join: it must simulate what the run does. */
final class JoinValidator {
  private final JoinPolicy policy;
  private final Map<String, String> parameters;
  private String simulator;

  JoinValidator(JoinPolicy policy, Map<String, String> parameters) {
    this.policy = policy;
    this.parameters = parameters;
    simulator = policy.simulator();
  }

  /**
   * Returns why an offer is refused, or null. The first that is accepted decides the simulator, if
   * none is named.
   */
  @Nullable String consider(Message.Offer offer) {
    String objection = objection(offer);
    if (objection == null && simulator.isEmpty()) {
      simulator = offer.simulator();
      policy.adopted().accept(simulator);
    }
    return objection;
  }

  private @Nullable String objection(Message.Offer offer) {
    if (offer.slots() < 1 || offer.slots() > RunSpec.MOST_ENGINES) {
      return "a host must offer 1 to " + Figures.count(RunSpec.MOST_ENGINES, "engine");
    }
    if (offer.simulator().isEmpty()
        && policy.job().stream()
            .noneMatch(line -> line.startsWith("model=") || line.startsWith("command="))) {
      return "the run names no simulator; give --model NAME or -- COMMAND";
    }
    if (!offer.simulator().isEmpty()
        && !simulator.isEmpty()
        && !offer.simulator().equals(simulator)) {
      return "the run simulates " + simulator + ", and this is " + offer.simulator();
    }
    for (Map.Entry<String, String> given : offer.parameters().entrySet()) {
      if (!given.getValue().equals(parameters.get(given.getKey()))) {
        return "the run's parameters are "
            + Figures.list(parameters.entrySet())
            + ", and this has "
            + given
            + "; set parameters where the run is started";
      }
    }
    return null;
  }
}
