package org.mrip.engine;

import java.util.Map;
import org.mrip.proto.Link;

/**
 * The controller's way into this package. It is no part of the API and may change in any release.
 */
public final class Internals {
  private Internals() {}

  /** Makes an engine that talks over the given link. */
  public static Engine open(Link link) {
    return new Engine(link);
  }

  /** Makes {@link Engine#running} false, or true again, so that one thread can run many engines. */
  public static void pause(Engine engine, boolean paused) {
    engine.outbox().pause(paused);
  }

  /** Connects as {@link Engine#connect} does, with the given variables as the environment. */
  public static Link connect(Map<String, String> environment) {
    return TcpLink.open(environment);
  }
}
