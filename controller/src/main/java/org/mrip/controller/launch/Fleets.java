package org.mrip.controller.launch;

import java.util.function.Function;
import org.mrip.controller.live.Fleet;
import org.mrip.controller.live.Site;
import org.mrip.controller.run.Design;
import org.mrip.controller.run.Options;

/** Wraps a simulator's plain fleet in what the kind of study needs. */
public final class Fleets {
  private Fleets() {}

  /**
   * Returns the fleet for a run with these options. {@code plain} makes one that runs each engine
   * once.
   */
  public static Fleet of(Options options, Site site, Function<Site, Fleet> plain) {
    Design design = Design.parse(options);
    Function<Site, Fleet> each =
        design.terminating() ? outer -> new Restarter(outer).around(plain) : plain;
    return design.compares()
        ? new Pairing(site, design.configurations(), !options.has("independent")).around(each)
        : each.apply(site);
  }
}
