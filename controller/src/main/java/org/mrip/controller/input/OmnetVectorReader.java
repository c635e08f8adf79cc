package org.mrip.controller.input;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.text.BadInput;
import org.mrip.engine.Engine;
import org.mrip.engine.Level;
import org.mrip.engine.Measure;
import org.mrip.proto.Limits;

/** Reads an OMNeT++ output vector file, of any version, into an engine. */
final class OmnetVectorReader {
  private static final Pattern SIGNATURE =
      Pattern.compile("version [23]\\s*|vector\\s+[0-9]+\\s+\\S+\\s+\\S.*");
  private static final Set<String> IGNORED =
      Set.of("version", "param", "config", "itervar", "file");
  private static final byte POINT = '.';

  private final Engine engine;
  private final Set<String> wanted;
  private final FileReading reading;
  private final Cells cells = new Cells();
  private final Map<Long, Vector> vectors = new HashMap<>();
  private final Map<String, String> fullNames = new HashMap<>();
  private @Nullable Vector lastDeclared;
  private int runs;

  OmnetVectorReader(Engine engine, Set<String> wanted, FileReading reading) {
    this.engine = engine;
    this.wanted = wanted;
    this.reading = reading;
  }

  static boolean recognises(List<String> firstLines) {
    return firstLines.stream().anyMatch(line -> SIGNATURE.matcher(line).matches());
  }

  void read(LineReader lines) throws IOException {
    while (engine.running() && RecordedFile.next(lines)) {
      boolean quotesClosed = cells.split(lines, Cells.BLANKS);
      if (quotesClosed && cells.count() == 0) {
        continue;
      }
      double id = cells.count() == 0 ? Double.NaN : cells.number(0, POINT);
      Vector vector = Double.isNaN(id) ? null : vectors.get((long) id);
      if (vector != null
          ? !vector.observe()
          : !Double.isNaN(id) || cells.count() == 0 || !readDeclaration()) {
        throw new BadInput(
            "line "
                + lines.number()
                + ": "
                + lines.quoted()
                + " is neither a declaration nor finite data for a declared vector");
      }
    }
  }

  /** Reads a line that is not data. Returns whether it is valid. */
  private boolean readDeclaration() {
    String keyword = cells.text(0);
    switch (keyword) {
      case "vector" -> {
        if (cells.count() < 4
            || Double.isNaN(cells.number(1, POINT))
            || vectors.size() > Limits.MEASURES) {
          return false;
        }
        lastDeclared =
            new Vector(
                name(cells.text(2), cells.text(3)),
                cells.count() > 4 && cells.text(4).matches("[ETV]*V[ETV]*") ? cells.text(4) : "TV");
        vectors.put((long) cells.number(1, POINT), lastDeclared);
      }
      case "attr" -> {
        if (lastDeclared != null && cells.count() > 2) {
          lastDeclared.attribute(cells.text(1), cells.text(2));
        }
      }
      case "run" -> {
        if (++runs > 1) {
          throw new BadInput("it holds more than one run; give each replication a file of its own");
        }
      }
      default -> {
        return IGNORED.contains(keyword) || keyword.startsWith("#");
      }
    }
    return true;
  }

  /** Returns MODULE.NAME, or the suffix of it that the user gave with --measure. */
  private String name(String module, String vector) {
    String full = module + "." + vector.replaceFirst(":vector$", "");
    String name =
        wanted.stream()
            .filter(asked -> ("." + full).endsWith("." + asked.replaceFirst(":vector$", "")))
            .findFirst()
            .orElse(full);
    String other = fullNames.put(name, full);
    if (other != null) {
      throw new BadInput(
          '"' + name + "\" could be " + other + " or " + full + "; give more of its name");
    }
    return name;
  }

  private final class Vector {
    private final String name;
    private final String columns;
    private String mode = "";
    private @Nullable Measure measure;
    private @Nullable Level level;
    private double previousTime = Double.NaN;

    Vector(String name, String columns) {
      this.name = name;
      this.columns = columns;
    }

    void attribute(String key, String value) {
      if (key.equals("interpolationmode")) {
        mode = value;
      } else if (key.equals("enum") && mode.isEmpty()) {
        mode = "sample-hold"; // An enum keeps its value until the next change.
      }
    }

    /** Reads a line of data. Returns whether it is valid. */
    boolean observe() {
      if (cells.count() != columns.length() + 1) {
        return false;
      }
      double value = cells.number(columns.indexOf('V') + 1, POINT);
      double time = cells.number(columns.indexOf('T') + 1, POINT);
      if (measure == null) {
        boolean timeAveraged = mode.endsWith("sample-hold") && columns.contains("T");
        reading.addColumn(name, timeAveraged ? FileReading.Role.LEVEL : FileReading.Role.MEASURE);
        measure = engine.measure(name);
        level = timeAveraged ? engine.level(name) : null;
      }
      if (Double.isNaN(value + time)) {
        return !wanted.isEmpty() && !wanted.contains(name);
      }
      if (level == null) {
        measure.observe(value);
      } else if (mode.equals("sample-hold")) {
        level.set(time, value);
      } else if (!Double.isNaN(previousTime)) {
        measure.observe(value, time - previousTime); // The mode is backward-sample-hold.
      }
      previousTime = time;
      return true;
    }
  }
}
