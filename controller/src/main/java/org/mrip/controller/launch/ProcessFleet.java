package org.mrip.controller.launch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.live.Fleet;
import org.mrip.controller.live.Site;
import org.mrip.controller.live.Threads;
import org.mrip.proto.Environment;
import org.mrip.proto.Message;

/** Runs copies of a program, each as a child process with a thread that follows it to its end. */
public final class ProcessFleet implements Fleet {
  /** How long programs get to exit after the stop, and then after the request to terminate. */
  static final double GRACE_SECONDS = 3;

  static final double POLL_SECONDS = 0.05;

  /** How observations get from a program to the run. */
  public interface Intake extends AutoCloseable {
    /** Returns the path of a socket that must not outlive the run, or nothing. */
    default String socket() {
      return "";
    }

    void prepare(ProcessBuilder builder);

    /**
     * Follows a program until nothing is left of it, and reports how it ended unless the run is
     * over.
     */
    void follow(int engine, Child child, BooleanSupplier over);

    @Override
    void close();
  }

  private final Program program;
  private final Site site;
  private final Intake intake;
  private final @Nullable Path folder;
  private final Reaper reaper;
  private final Map<Integer, EngineLog> logs = new ConcurrentHashMap<>();
  private final List<Thread> followers = new ArrayList<>();
  private volatile boolean closing;

  /** Makes a fleet with no engines yet. Their logs go to the folder, if there is one. */
  ProcessFleet(Program program, Site site, Intake intake, @Nullable Path folder) {
    this.program = program;
    this.site = site;
    this.intake = intake;
    this.folder = folder;
    reaper = new Reaper(intake.socket());
  }

  @Override
  public void launch(int engine) {
    Message.Welcome welcome = site.welcome(engine);
    int seed = Program.seed(welcome.seed(), site.seedIndex(engine));
    ProcessBuilder builder =
        new ProcessBuilder(program.words(engine, seed, welcome.parameters()))
            .directory(program.directory().toFile());
    builder.environment().remove(Environment.JOIN);
    builder
        .environment()
        .putAll(
            Map.of(
                Environment.ENGINE,
                String.valueOf(engine),
                Environment.SEED,
                String.valueOf(seed)));
    intake.prepare(builder);
    try {
      EngineLog log =
          logs.computeIfAbsent(
              engine,
              key ->
                  new EngineLog(
                      folder == null ? null : folder.resolve("engine-" + engine + ".log")));
      Child child = new Child(builder, reaper, log, "");
      followers.removeIf(thread -> !thread.isAlive());
      followers.add(
          Threads.start(
              "mrip-child-" + engine,
              () -> {
                intake.follow(engine, child, () -> closing);
                String trouble = child.log().trouble();
                if (trouble != null) {
                  site.note(trouble);
                } else if (!closing && !child.succeeded()) {
                  forward(engine, log);
                }
              }));
    } catch (IOException e) {
      site.cannotStart("cannot start engine " + engine + ": " + e.getMessage());
    }
  }

  @Override
  public Set<String> consumedParameters() {
    return program.parametersUsed();
  }

  @Override
  public String whereToLook(int engine) {
    EngineLog log = logs.get(engine);
    return log == null ? "" : log.location();
  }

  @Override
  public void close() {
    closing = true;
    Threads.joinAll(followers, 4 * GRACE_SECONDS);
    logs.forEach(this::forward);
    intake.close();
    reaper.close();
  }

  /** Sends the end of a log that has no file here to the run, which may have a folder. */
  private void forward(int engine, EngineLog log) {
    if (folder == null && !log.tail().isEmpty()) {
      site.log(engine, log.tail());
    }
  }
}
