package org.mrip.controller.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.mrip.controller.text.BadInput;

/** Writes files into a run's folder. */
public final class AtomicFiles {
  private AtomicFiles() {}

  /** Replaces a file in one step, so that a failure leaves the old one whole. */
  public static void write(Path file, String text) {
    Path draft = file.resolveSibling(file.getFileName() + ".part");
    // Unlike a channel, a stream survives an interrupt, so an interrupted run can save its result.
    try (OutputStream out = new FileOutputStream(draft.toFile())) {
      out.write(text.getBytes(UTF_8));
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      var unused = draft.toFile().delete();
      throw new UncheckedIOException(BadInput.cannot("write", file, e).getMessage(), e);
    }
  }
}
