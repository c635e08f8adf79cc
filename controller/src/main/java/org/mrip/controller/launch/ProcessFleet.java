package org.mrip.controller.launch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.live.Fleet;
import org.mrip.controller.live.Site;
import org.mrip.controller.live.Threads;
import org.mrip.controller.run.Ending;
import org.mrip.controller.text.Figures;

/** Runs copies of a program that embeds a client, each as a child process. */
public final class ProcessFleet implements Fleet {
  /** How long programs get to exit after the stop, and then after the request to terminate. */
  private static final double GRACE_SECONDS = 3;

  private static final double POLL_SECONDS = 0.25;

  private final Program program;
  private final Map<String, String> environment;
  private final @Nullable Path folder;
  private final double connectSeconds;
  private final Reaper reaper = new Reaper();
  private final Map<Integer, Child> children = new ConcurrentHashMap<>();
  private final List<Thread> minders = new ArrayList<>();
  private volatile long lastJoin = System.nanoTime();
  private volatile boolean closing;

  /**
   * Makes a fleet with no engines yet.
   *
   * @param environment how a program finds the controller
   * @param folder where the logs go, if anywhere
   * @param connectSeconds how long to wait when no program connects
   */
  public ProcessFleet(
      Program program,
      Map<String, String> environment,
      @Nullable Path folder,
      double connectSeconds) {
    this.program = program;
    this.environment = environment;
    this.folder = folder;
    this.connectSeconds = connectSeconds;
  }

  @Override
  public void launch(int engine, Site site) {
    ProcessBuilder builder = new ProcessBuilder(program.words(engine)).redirectErrorStream(true);
    builder.environment().putAll(environment);
    builder.environment().putAll(program.environment(engine));
    try {
      Child child =
          new Child(
              builder,
              reaper,
              new EngineLog(folder == null ? null : folder.resolve("engine-" + engine + ".log")));
      children.put(engine, child);
      lastJoin = System.nanoTime();
      minders.add(Threads.start("mrip-child-" + engine, () -> mind(engine, child, site)));
    } catch (IOException e) {
      site.fail("cannot start engine " + engine + ": " + e.getMessage(), false, null);
    }
  }

  @Override
  public Set<String> consumedParameters() {
    return program.parametersUsed();
  }

  @Override
  public String whereToLook(int engine) {
    Child child = children.get(engine);
    return child == null ? "" : child.log().location();
  }

  @Override
  public void close() {
    closing = true;
    Threads.joinAll(minders, 3 * GRACE_SECONDS);
    reaper.close();
  }

  /** Follows one program to its end, and reports that. */
  private void mind(int engine, Child child, Site site) {
    boolean joined = false;
    while (!closing && !child.awaitExit(POLL_SECONDS)) {
      if (!joined && site.hasJoined(engine)) {
        joined = true;
        lastJoin = System.nanoTime();
      } else if (!joined && (double) (System.nanoTime() - lastJoin) > connectSeconds * 1e9) {
        site.fail(
            "engine "
                + engine
                + " is running but did not connect in "
                + Figures.duration(connectSeconds)
                + "; the program must call Engine.connect(), and if it is slow to start, raise"
                + " --connect-timeout"
                + child.log().ending(),
            false,
            null);
        break;
      }
    }
    joined = site.hasJoined(engine);
    boolean byItself = child.awaitExit(joined ? GRACE_SECONDS : 0);
    if (!byItself) {
      child.terminate();
      var unused = child.awaitExit(GRACE_SECONDS);
    }
    child.kill();
    String trouble = child.log().trouble();
    if (trouble != null) {
      site.note(trouble);
    }
    if (byItself && joined) {
      site.ended(
          engine,
          child.succeeded()
              ? Ending.finished()
              : new Ending(Ending.Kind.CRASHED, child.exit() + child.log().ending()));
    } else if (byItself && !closing) {
      site.fail(
          "engine "
              + engine
              + " "
              + child.exit()
              + " before it connected"
              + (child.succeeded() ? "; the program must call Engine.connect()" : "")
              + child.log().ending(),
          false,
          null);
    }
  }
}
