package org.mrip.controller.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** A call of the real {@code mrip} launcher, as a child process in a folder of its own. */
public final class Launch implements AutoCloseable {
  public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  private final Process process;
  private final Path out;
  private final Path err;

  public Launch(Path folder, Map<String, String> environment, String line, Object... more)
      throws IOException {
    this(List.of(), folder, environment, line, more);
  }

  /** Launches in a network namespace. */
  public static Launch in(String namespace, Path folder, String line) throws IOException {
    return new Launch(List.of("ip", "netns", "exec", namespace), folder, Map.of(), line);
  }

  private Launch(
      List<String> prefix,
      Path folder,
      Map<String, String> environment,
      String line,
      Object... more)
      throws IOException {
    out = Files.createTempFile(folder, "out", ".txt");
    err = Files.createTempFile(folder, "err", ".txt");
    List<String> command = new ArrayList<>(prefix);
    command.add(ROOT.resolve("mrip").toString());
    command.addAll(Run.words(line, more));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().putAll(environment);
    process = builder.start();
  }

  public Launch(Path folder, String line, Object... more) throws IOException {
    this(folder, Map.of(), line, more);
  }

  public static Run run(Path folder, String line, Object... more) throws Exception {
    try (Launch launch = new Launch(folder, line, more)) {
      return launch.finish();
    }
  }

  /**
   * Returns the words that start a test's main class in a JVM that has only the single client jar.
   */
  public static Object[] java(Class<?> main, String... arguments) {
    String classpath =
        ROOT.resolve("engine-client/target/mrip-engine.jar")
            + File.pathSeparator
            + ROOT.resolve("controller/target/test-classes")
            + File.pathSeparator
            + ROOT.resolve("models/target/classes");
    return Stream.concat(
            Stream.of("java", "-Xmx64m", "-XX:+UseSerialGC", "-cp", classpath, main.getName()),
            Stream.of(arguments))
        .toArray();
  }

  /**
   * Waits for a condition. It has a limit of its own, as a command may swallow JUnit's interrupt.
   */
  public static void await(Callable<Boolean> condition) throws Exception {
    Instant limit = Instant.now().plusSeconds(150);
    while (!condition.call()) {
      assertThat(Instant.now()).as("the time at which a wait is given up").isBefore(limit);
      Thread.sleep(20);
    }
  }

  /** Whether a process still runs. One that has died and was not yet collected has no command. */
  public static boolean isRunning(ProcessHandle handle) {
    return handle.isAlive() && handle.info().command().isPresent();
  }

  public Process process() {
    return process;
  }

  public String out() throws IOException {
    return Files.readString(out);
  }

  /** Waits until standard error holds this text, and returns all of it. */
  public String awaitError(String text) throws Exception {
    await(() -> !process.isAlive() || new String(Files.readAllBytes(err), UTF_8).contains(text));
    String all = new String(Files.readAllBytes(err), UTF_8);
    assertThat(all).contains(text);
    return all;
  }

  public Run finish() throws Exception {
    return new Run(process.waitFor(), out(), Files.readString(err));
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
