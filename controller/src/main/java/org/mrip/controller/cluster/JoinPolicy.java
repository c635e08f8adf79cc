package org.mrip.controller.cluster;

import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.config.Simulator;
import org.mrip.controller.text.Figures;
import org.mrip.proto.Message;

/** Decides whether a host may join: it must simulate what the run does. */
final class JoinPolicy {
  private final Map<String, String> parameters;
  private final boolean runNamesSimulator;
  private final Consumer<String> onSimulatorChosen;
  private String simulator;

  JoinPolicy(RunSpec spec, Consumer<String> onSimulatorChosen) {
    this.onSimulatorChosen = onSimulatorChosen;
    parameters = spec.simulation().parameters();
    Simulator own = spec.simulation().simulator();
    runNamesSimulator = own instanceof Simulator.NamedModel || own instanceof Simulator.Program;
    simulator = spec.network().requiredSimulator();
  }

  /**
   * Returns why an offer is refused, or null. If the run names no simulator, the first accepted
   * offer decides it.
   */
  @Nullable String check(Message.Offer offer) {
    String refusal = refusal(offer);
    if (refusal == null && simulator.isEmpty()) {
      simulator = offer.simulator();
      onSimulatorChosen.accept(simulator);
    }
    return refusal;
  }

  private @Nullable String refusal(Message.Offer offer) {
    if (offer.slots() < 1 || offer.slots() > RunSpec.MAX_ENGINES) {
      return "a host must offer 1 to " + Figures.count(RunSpec.MAX_ENGINES, "engine");
    }
    if (offer.simulator().isEmpty() && !runNamesSimulator) {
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
