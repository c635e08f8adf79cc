package org.mrip.controller.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.function.Consumer;

/**
 * Takes the place of {@code System.out} and {@code System.err} until it is closed, and passes on
 * whole lines, so that what a model prints does not mix with progress that is redrawn. Thread-safe.
 */
final class ModelOutput extends OutputStream {
  private static final int MAX_LINE_BYTES = 1 << 16;

  private final PrintStream originalOut = System.out;
  private final PrintStream originalErr = System.err;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final Consumer<String> lines;

  private ModelOutput(Consumer<String> lines) {
    this.lines = lines;
  }

  static ModelOutput sendTo(Consumer<String> lines) {
    ModelOutput output = new ModelOutput(lines);
    PrintStream stream = new PrintStream(output, false, UTF_8);
    System.setOut(stream);
    System.setErr(stream);
    return output;
  }

  @Override
  public synchronized void write(int b) {
    if (b != '\n') {
      line.write(b);
    }
    if (b == '\n' || line.size() >= MAX_LINE_BYTES) {
      endLine();
    }
  }

  @Override
  public void write(byte[] bytes, int from, int length) {
    for (int i = from; i < from + length; i++) {
      write(bytes[i]);
    }
  }

  @Override
  public synchronized void close() {
    System.setOut(originalOut);
    System.setErr(originalErr);
    if (line.size() > 0) {
      endLine();
    }
  }

  private void endLine() {
    lines.accept(line.toString(UTF_8));
    line.reset();
  }
}
