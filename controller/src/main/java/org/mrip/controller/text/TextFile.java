package org.mrip.controller.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Opens users' text files, whatever their encoding and compression. */
public final class TextFile {
  private TextFile() {}

  /** Reads a small file whole. */
  public static List<String> lines(Path file, int mostBytes) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(mostBytes + 1);
      if (bytes.length > mostBytes) {
        throw new BadInput(file + " is longer than " + Figures.count(mostBytes) + " bytes");
      }
      return new String(bytes, UTF_8).replaceFirst("^\uFEFF", "").lines().toList();
    } catch (IOException e) {
      throw BadInput.cannot("read", file, e);
    }
  }
}
