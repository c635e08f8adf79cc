package org.mrip.controller.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.TextFile;
import org.mrip.controller.text.Values;

/** Reads {@code --hosts a:8,b:4}, and files of hosts. */
public final class HostList {
  private static final int MAX_BYTES = 1 << 20;
  private static final Pattern ENTRY =
      Pattern.compile(
          "(\\w[\\w.@%-]*|(?:\\S+@)?\\[[0-9a-fA-F:]+])(?:\\s*[:\\s]\\s*(?:slots\\s*=\\s*)?(\\S+))?",
          Pattern.CASE_INSENSITIVE);

  /** A host as ssh knows it, and how many engines it runs. */
  public record Entry(String name, int slots) {
    @Override
    public String toString() {
      return name + ":" + slots;
    }
  }

  private HostList() {}

  /** Reads a list, or the file that it names. */
  public static List<Entry> parse(String text) {
    if (text.startsWith("@")
        || text.contains("/")
        || (!text.contains(":")
            && Files.isRegularFile(Path.of(text))
            && !Files.isExecutable(Path.of(text)))) {
      return read(Path.of(text.replaceFirst("^@", "")));
    }
    return Arrays.stream(text.split(",", -1)).map(item -> entry(item, "--hosts")).toList();
  }

  /** Reads a file with one {@code HOST[:N]} a line. */
  public static List<Entry> read(Path file) {
    List<String> lines = TextFile.lines(file, MAX_BYTES);
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).replace('\u00a0', ' ').replaceFirst("#.*", "");
      if (!line.isBlank()) {
        entries.add(entry(line, file + ", line " + (i + 1) + ": a host"));
      }
    }
    if (entries.isEmpty()) {
      throw new BadInput(file + " names no host");
    }
    return entries;
  }

  static Entry entry(String text, String place) {
    Matcher parts = ENTRY.matcher(text.strip());
    if (!parts.matches()) {
      throw Values.wrong(place, "HOST or HOST:ENGINES", text);
    }
    return new Entry(
        parts.group(1),
        parts.group(2) == null
            ? 1
            : (int)
                Values.count(
                    place + "'s count of engines", parts.group(2), 1, RunSpec.MAX_ENGINES));
  }
}
