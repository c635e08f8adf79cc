package org.mrip.controller.launch;

import java.util.function.Function;
import org.mrip.controller.config.Design;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.eventloop.EngineContext;
import org.mrip.controller.eventloop.EngineLauncher;

/** Wraps a simulator's plain fleet in what the kind of study needs. */
public final class Fleets {
  private Fleets() {}

  /**
   * Returns the fleet for a run with these options. {@code plain} makes one that runs each engine
   * once.
   */
  public static EngineLauncher of(
      OptionValues options, EngineContext context, Function<EngineContext, EngineLauncher> plain) {
    Design design = Design.parse(options);
    Function<EngineContext, EngineLauncher> each =
        design.terminating() ? outer -> new RestartAdapter(outer).around(plain) : plain;
    return design.compares()
        ? new ComparisonAdapter(context, design.configurations(), !options.has("independent"))
            .around(each)
        : each.apply(context);
  }
}
