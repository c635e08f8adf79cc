package org.mrip.controller.launch;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.mrip.controller.config.Simulator;
import org.mrip.controller.text.BadInput;

/** A user's command, and how it is filled in for each engine. No shell reads it. */
public final class CommandTemplate {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]+)}");
  private static final int SEED_MASK = Integer.MAX_VALUE;

  private final Simulator.Program program;
  private final Path directory;

  private final Map<String, String> parameters;

  CommandTemplate(Simulator.Program program, Path directory, Map<String, String> parameters) {
    this.directory = directory;
    this.program = program;

    this.parameters = parameters;
  }

  /** Returns the command with {engine}, {seed} and each parameter's {key} replaced. */
  List<String> words(int engine, int seed, Map<String, String> given) {
    Map<String, String> values = new HashMap<>(given);
    values.put("engine", String.valueOf(engine));
    values.put("seed", String.valueOf(seed));
    return program.command().stream().map(word -> fill(word, values)).toList();
  }

  /** Replaces the placeholders that have a value, and leaves the others. */
  static String fill(String text, Map<String, String> values) {
    return PLACEHOLDER
        .matcher(text)
        .replaceAll(
            found -> Matcher.quoteReplacement(values.getOrDefault(found.group(1), found.group())));
  }

  Path directory() {
    return directory;
  }

  /** Returns the parameters that have a placeholder in the command. */
  Set<String> parametersUsed() {
    return parameters.keySet().stream().filter(program::uses).collect(Collectors.toSet());
  }

  /** Throws {@link BadInput} if the command cannot be started. */
  void check() {
    String name = words(0, 1, parameters).get(0);
    if (name.contains("/") || name.contains(File.separator)) {
      if (!Files.isRegularFile(directory.resolve(name))) {
        throw new BadInput("cannot start " + name + ": no such file");
      }
      if (!Files.isExecutable(directory.resolve(name))) {
        throw new BadInput(
            "cannot start "
                + name
                + ": it is not executable; use chmod +x, or name its interpreter first");
      }
    } else if (File.separatorChar == '/' && onPath(name).isEmpty()) {
      throw new BadInput(
          "cannot start "
              + name
              + ": not found on the PATH"
              + (Files.exists(Path.of(name)) ? "; for the file here, write ./" + name : ""));
    }
  }

  public static Optional<Path> onPath(String name) {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .map(folder -> Path.of(folder, name))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  /**
   * Returns an engine's or a replication's seed for a program's own generator. The run's seed picks
   * a permutation of 1 to 2³¹ − 1, so seeds are distinct, and neighbours differ in all their bits.
   */
  static int seed(long master, long index) {
    SplittableRandom keys = new SplittableRandom(master);
    int[] offsets = {keys.nextInt(), keys.nextInt(), keys.nextInt()};
    int x = (int) (index % SEED_MASK) + 1;
    do {
      // Each step is a bijection on 31 bits. Repeating on 0 (cycle walking) keeps it one.
      for (int offset : offsets) {
        x = ((x + offset) * 0x2c1b3c6d) & SEED_MASK;
        x ^= x >>> 15;
      }
    } while (x == 0);
    return x;
  }
}
