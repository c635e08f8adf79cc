package org.mrip.controller.config;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The digests of a simulator's files.
 *
 * @param digests by a name that leaves out the file's folder, and so is the same on a host and in a
 *     project that has moved
 */
public record Fingerprint(Map<String, String> digests) {
  public static final Fingerprint NONE = new Fingerprint(Map.of());

  /** Replaces the digest of a file that the simulator writes. Comparisons skip such a file. */
  public static final String OUTPUT = "output";

  public Fingerprint {
    digests = Collections.unmodifiableMap(new TreeMap<>(digests));
  }

  /** Reads what {@link #lines} wrote, and skips any other line. */
  public static Fingerprint parse(List<String> lines) {
    Map<String, String> digests = new TreeMap<>();
    for (String line : lines) {
      int space = line.indexOf(' ');
      if (space > 0) {
        digests.put(line.substring(space + 1), line.substring(0, space));
      }
    }
    return new Fingerprint(digests);
  }

  /** Returns a line of {@code DIGEST NAME} for each file. */
  public List<String> lines() {
    return digests.entrySet().stream().map(file -> file.getValue() + " " + file.getKey()).toList();
  }

  /** Returns the names of the files that both have, with different contents. */
  public List<String> differences(Fingerprint other) {
    return inputs().stream()
        .filter(
            name -> {
              String theirs = other.digests.get(name);
              return theirs != null && !theirs.equals(OUTPUT) && !theirs.equals(digests.get(name));
            })
        .toList();
  }

  /** Returns the names of the files that the other lacks, except for outputs. */
  public List<String> missingFrom(Fingerprint other) {
    return inputs().stream().filter(name -> !other.digests.containsKey(name)).toList();
  }

  /** Returns this with the other's files added, where this has none of the same name. */
  public Fingerprint plus(Fingerprint other) {
    Map<String, String> all = new TreeMap<>(other.digests);
    all.putAll(digests);
    return new Fingerprint(all);
  }

  /** Returns this with the named files marked as ones that the simulator writes. */
  public Fingerprint withOutputs(List<String> names) {
    Map<String, String> all = new TreeMap<>(digests);
    names.forEach(name -> all.put(name, OUTPUT));
    return new Fingerprint(all);
  }

  public List<String> outputs() {
    return digests.keySet().stream().filter(name -> OUTPUT.equals(digests.get(name))).toList();
  }

  private List<String> inputs() {
    return digests.keySet().stream().filter(name -> !OUTPUT.equals(digests.get(name))).toList();
  }
}
