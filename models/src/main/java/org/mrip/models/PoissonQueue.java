package org.mrip.models;

import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;

/**
 * The waits in an M/G/1 queue with fixed, exponential, Erlang or hyperexponential service of mean
 * 1. Its time scale is the relaxation time of the diffusion approximation, 2 Var(S − A) / (E[A −
 * S])² customers, where S is a service time and A a time between arrivals.
 */
final class PoissonQueue implements TestProcess {
  private final TimeDistribution service;
  private final double load;
  private final double firstWait;

  PoissonQueue(double timeScale, Draws draws) {
    service = draws.oneOf(TimeDistribution.class);
    // The mean time between arrivals a solves 2 (Var S + a²) = τ (a − 1)² for the time scale τ.
    double variance = service.moment(2) - 1;
    load =
        (timeScale - 2)
            / (timeScale
                + Math.sqrt(timeScale * timeScale - (timeScale - 2) * (timeScale - 2 * variance)));
    firstWait = Math.max(0, mean() * (1 + draws.startOffset()));
  }

  @Override
  public DoubleSupplier start(RandomGenerator random) {
    double[] next = {firstWait};
    return () -> {
      double wait = next[0];
      next[0] = Math.max(0, wait + service.draw(random) - random.nextExponential() / load);
      return wait;
    };
  }

  @Override
  public double mean() {
    return service.poissonWait(load).mean();
  }

  @Override
  public double varianceConstant() {
    return service.poissonWait(load).varianceConstant();
  }

  @Override
  public double timeScale() {
    return 2 * (service.moment(2) - 1 + 1 / (load * load)) / Math.pow(1 / load - 1, 2);
  }

  @Override
  public String description() {
    return String.format(
        Locale.ROOT,
        "a queue at load %.3f with %s service, from a wait of %.1f times the mean",
        load,
        service.name().toLowerCase(Locale.ROOT),
        firstWait / mean());
  }
}
