package org.mrip.controller.config;

import java.util.List;

/** Makes the spec of a run for tests that drive the controller without a simulator. */
public final class Specs {
  private Specs() {}

  /** Takes options as {@code name=value}, with spaces between them. */
  public static RunSpec of(String options) {
    return RunSpec.stored(List.of(options.strip().split(" +", -1)));
  }
}
