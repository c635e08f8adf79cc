package org.mrip.controller.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * A short digest of a file's contents. It is made to notice accidents, and is no defence against
 * forgery.
 */
final class FileDigest {
  private static final int CHUNK = 1 << 16;

  /**
   * A file that is too large to read whole is known by its length and this many evenly spaced
   * chunks.
   */
  private static final int SAMPLES = 64;

  // Two checksums with different polynomials give 64 bits, as fast as a file can be read.
  private final CRC32 first = new CRC32();
  private final CRC32C second = new CRC32C();

  private FileDigest() {}

  /** Returns the digest, or null if the file cannot be read. It reads at most so many bytes. */
  static @Nullable String of(Path file, long mostBytes) {
    FileDigest digest = new FileDigest();
    try {
      if (!file.toString().endsWith(".jar") || !digest.addEntries(file)) {
        digest.addBytes(file, mostBytes);
      }
      return Long.toHexString(digest.first.getValue() << Integer.SIZE | digest.second.getValue());
    } catch (IOException e) {
      return null;
    }
  }

  /** Adds a jar's list of checksums, which stays the same when the same code is packed again. */
  private boolean addEntries(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      zip.stream()
          .filter(entry -> !entry.isDirectory() && !entry.getName().startsWith("META-INF/maven/"))
          .sorted(Comparator.comparing(ZipEntry::getName))
          .forEach(entry -> add(entry.getName() + " " + entry.getCrc()));
      return true;
    } catch (ZipException notAJar) {
      return false;
    }
  }

  private void addBytes(Path file, long mostBytes) throws IOException {
    // Unlike a channel, this file can be read by a thread that has been interrupted.
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      long length = in.length();
      add(Long.toString(length));
      boolean whole = length <= mostBytes;
      long chunks = whole ? (length + CHUNK - 1) / CHUNK : SAMPLES;
      byte[] buffer = new byte[CHUNK];
      for (long i = 0; i < chunks; i++) {
        long start = whole ? i * CHUNK : (length - CHUNK) * i / (SAMPLES - 1);
        int count = (int) Math.min(CHUNK, length - start);
        in.seek(start);
        in.readFully(buffer, 0, count);
        add(buffer, count);
      }
    }
  }

  private void add(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    add(bytes, bytes.length);
  }

  private void add(byte[] bytes, int count) {
    first.update(bytes, 0, count);
    second.update(bytes, 0, count);
  }
}
