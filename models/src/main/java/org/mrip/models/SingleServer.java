package org.mrip.models;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;

/**
 * A first-come-first-served queue with one server and mean service time 1, by Lindley's recursion
 * W′ = max(0, W + S − A). A customer who finds it empty starts a regeneration cycle.
 */
final class SingleServer implements ReferenceModel {
  private static final Parameter INITIAL =
      new Parameter(
          "initial",
          0,
          "customers present at the start",
          "a whole number from 0 to 100000000",
          x -> x >= 0 && x <= 1e8 && x == Math.rint(x));

  private final TimeDistribution interarrival;
  private final TimeDistribution service;
  private final Parameter load;

  /** Arrivals must be Poisson, or else Erlang or hyperexponential with exponential service. */
  SingleServer(TimeDistribution interarrival, TimeDistribution service, double load) {
    this.interarrival = interarrival;
    this.service = service;
    this.load = Parameter.above(0, "load", load, "arrival rate over service rate");
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(load, INITIAL);
  }

  @Override
  public Runnable start(Engine engine) {
    Measure waits = engine.measure("wait");
    Measure responses = engine.measure("response");
    RandomGenerator arrivals = engine.random("arrivals");
    RandomGenerator services = engine.random("services");
    double meanInterarrival = 1 / load.read(engine);
    double[] backlog = {0};
    for (int i = (int) INITIAL.read(engine); i > 0; i--) {
      backlog[0] += service.draw(services);
    }
    return () -> {
      double wait = backlog[0];
      while (engine.running()) {
        if (wait <= 0) {
          wait = 0;
          engine.regenerate();
        }
        double response = wait + service.draw(services);
        waits.observe(wait);
        responses.observe(response);
        wait = response - meanInterarrival * interarrival.draw(arrivals);
      }
      backlog[0] = wait;
    };
  }

  @Override
  public Map<String, Truth> truths(Map<String, String> settings) {
    double rho = load.read(settings);
    if (rho >= 1) {
      return Map.of();
    }
    return interarrival == TimeDistribution.EXPONENTIAL
        ? poissonArrivals(rho)
        : exponentialService(rho);
  }

  @Override
  public double quantile(String measure, double p, Map<String, String> settings) {
    double rho = load.read(settings);
    if (interarrival != TimeDistribution.EXPONENTIAL
        || service != TimeDistribution.EXPONENTIAL
        || rho >= 1) {
      return Double.NaN;
    }
    // P(W > x) = ρ exp(−(1 − ρ) x), and the response has the same tail without the ρ.
    return Math.max(0, Math.log((measure.equals("wait") ? rho : 1) / (1 - p)) / (1 - rho));
  }

  private Map<String, Truth> poissonArrivals(double rho) {
    double s2 = service.moment(2);
    double s3 = service.moment(3);
    double c = rho / (1 - rho);
    Truth wait = service.poissonWait(rho);
    double w1 = wait.mean();
    // A response adds Var S, and twice the covariance of S with all later waits. Poisson's equation
    // gives their expected excess as c (W + S)² / 2 plus a constant.
    double responseConstant =
        wait.varianceConstant() + (s2 - 1) + c * (2 * w1 * (s2 - 1) + s3 - s2);
    return Map.of("wait", wait, "response", new Truth(w1 + 1, responseConstant));
  }

  private Map<String, Truth> exponentialService(double rho) {
    // The probability of having to wait is the root in (0, 1) of σ = E[exp(−(1 − σ) A)]. For the
    // hyperexponential, with a = 2pρ, b = 2(1 − p)ρ and u = 1 − σ, that equation reduces to u² + (a
    // + b − 1) u + ab (1 − 1/ρ) = 0.
    double linear = 2 * rho - 1;
    double constant = -2 * rho * (1 - rho) / interarrival.moment(2);
    double sigma =
        interarrival == TimeDistribution.ERLANG
            ? (1 + 4 * rho - Math.sqrt(1 + 8 * rho)) / 2
            : 1 - (Math.sqrt(linear * linear - 4 * constant) - linear) / 2;
    return Map.of("wait", Truth.of(sigma / (1 - sigma)), "response", Truth.of(1 / (1 - sigma)));
  }
}
