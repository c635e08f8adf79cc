package org.mrip.controller.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Reads what was recorded of release 0.1.0, and compares today's output with it. */
final class Release {
  /** The recordings, relative to the module's folder. Recorded commands print this path. */
  static final String FOLDER = "src/test/resources/releases/0.1.0";

  static final ObjectMapper JSON = new ObjectMapper();

  /** The recordings were made on x86-64. Elsewhere, the last bit of Math.log may differ. */
  private static final double RELATIVE_TOLERANCE =
      Set.of("amd64", "x86_64").contains(System.getProperty("os.arch")) ? 0 : 1e-9;

  private Release() {}

  static Path file(String name) {
    return Path.of(FOLDER, name).toAbsolutePath();
  }

  /** Reads a file that has one JSON object a line. */
  static List<JsonNode> lines(String name) throws IOException {
    return JSON.readerFor(JsonNode.class).<JsonNode>readValues(file(name).toFile()).readAll();
  }

  /** Unpacks the entries of an archive whose names have a prefix. */
  static void unpack(String archive, String prefix, Path folder) throws IOException {
    try (ZipFile zip = new ZipFile(file(archive).toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().startsWith(prefix)) {
          Path target = folder.resolve(entry.getName());
          Files.createDirectories(target.getParent());
          try (InputStream in = zip.getInputStream(entry)) {
            Files.copy(in, target);
          }
        }
      }
    }
  }

  /** Asserts that every recorded field is still there with its value. Objects may gain fields. */
  static void assertKeeps(JsonNode actual, JsonNode recorded) {
    assertKeeps(actual, recorded, "");
  }

  private static void assertKeeps(JsonNode actual, JsonNode recorded, String path) {
    assertThat(actual.getNodeType()).as("the type of %s", path).isEqualTo(recorded.getNodeType());
    if (recorded.isObject()) {
      recorded.forEachEntry(
          (name, value) -> assertKeeps(actual.path(name), value, path + "/" + name));
    } else if (recorded.isArray()) {
      assertThat(actual.size()).as("the length of %s: %s", path, actual).isEqualTo(recorded.size());
      for (int i = 0; i < recorded.size(); i++) {
        assertKeeps(actual.get(i), recorded.get(i), path + "/" + i);
      }
    } else if (recorded.isFloatingPointNumber()) {
      double value = recorded.asDouble();
      assertThat(actual.asDouble())
          .as(path)
          .isCloseTo(value, within(RELATIVE_TOLERANCE * Math.abs(value)));
    } else {
      assertThat(actual.toString()).as(path).isEqualTo(recorded.toString());
    }
  }
}
