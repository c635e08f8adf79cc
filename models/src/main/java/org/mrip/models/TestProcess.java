package org.mrip.models;

import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;

/** A stochastic process with one measure, a fixed starting state, and exact long-run moments. */
public interface TestProcess {
  /** Returns the source of one replication's observations. */
  DoubleSupplier start(RandomGenerator random);

  double mean();

  /** Returns the limit of n × Var(mean of n observations). */
  double varianceConstant();

  /**
   * Returns the slowest time scale: about how many observations it takes for the slowest part of
   * the correlation to fall by a factor of e. Each implementation gives its exact definition.
   */
  double timeScale();

  /** Describes the process and its start in a few words. */
  String description();
}
