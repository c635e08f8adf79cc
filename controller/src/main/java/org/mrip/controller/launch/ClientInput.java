package org.mrip.controller.launch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.BooleanSupplier;
import org.mrip.controller.bridge.Bridge;
import org.mrip.controller.eventloop.EngineContext;
import org.mrip.controller.net.Server;
import org.mrip.controller.text.Figures;

/**
 * For programs that embed a client: Java's connects to the controller, and the others to a bridge.
 */
final class ClientInput implements ProcessLauncher.Input {
  private static final String ADVICE =
      "; a program must embed an mrip client, or be run with --stdout";

  private final EngineContext context;
  private final Server server;
  private final double connectSeconds;
  private final Bridge bridge;
  private volatile long lastNews = System.nanoTime();

  /** Takes how long to wait when no program connects. */
  ClientInput(EngineContext context, double connectSeconds) {
    this.context = context;
    server = new Server(context, context.runLog());
    this.connectSeconds = connectSeconds;
    try {
      bridge = new Bridge(context::link);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot make a socket in " + System.getProperty("java.io.tmpdir") + ": " + e.getMessage(),
          e);
    }
  }

  @Override
  public String socket() {
    return bridge.socket().toString();
  }

  @Override
  public void prepare(ProcessBuilder builder) {
    builder.redirectErrorStream(true).environment().putAll(server.environment());
    builder.environment().put(Bridge.VARIABLE, socket());
    lastNews = System.nanoTime();
  }

  @Override
  public void follow(int engine, ChildProcess child, BooleanSupplier over) {
    boolean joined = false;
    while (!over.getAsBoolean() && !child.awaitExit(ProcessLauncher.POLL_SECONDS)) {
      if (!joined && context.hasJoined(engine)) {
        joined = true;
        lastNews = System.nanoTime(); // Many programs on few cores start slowly, but steadily.
      } else if (!joined && (double) (System.nanoTime() - lastNews) > connectSeconds * 1e9) {
        context.cannotStart(
            "engine "
                + engine
                + " is running but did not connect in "
                + Figures.duration(connectSeconds)
                + ADVICE
                + "; if it is slow to start, raise --connect-timeout"
                + child.log().ending());
        break;
      }
    }
    joined = context.hasJoined(engine);
    boolean byItself = child.awaitExit(joined ? ProcessLauncher.GRACE_SECONDS : 0);
    child.end(ProcessLauncher.GRACE_SECONDS);
    if (byItself && joined) {
      context.ended(engine, child.ending());
    } else if (byItself && !over.getAsBoolean()) {
      context.cannotStart(
          "engine "
              + engine
              + " "
              + child.exit()
              + " before it connected"
              + (child.succeeded() ? ADVICE : "")
              + child.log().ending());
    }
  }

  @Override
  public void close() {
    bridge.close();
    server.close();
  }
}
