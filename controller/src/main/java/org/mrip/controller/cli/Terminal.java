package org.mrip.controller.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;

/**
 * Where a command writes.
 *
 * @param out for results
 * @param err for progress, warnings and errors
 * @param interactive whether {@code err} is a terminal that can be redrawn
 * @param arguments the command line, as it was typed
 */
record Terminal(PrintWriter out, PrintWriter err, boolean interactive, List<String> arguments) {
  Terminal with(String... given) {
    return new Terminal(out, err, interactive, List.of(given));
  }

  static Terminal ofProcess() {
    return new Terminal(
        writer(FileDescriptor.out), writer(FileDescriptor.err), isInteractive(), List.of());
  }

  private static PrintWriter writer(FileDescriptor descriptor) {
    return new PrintWriter(new OutputStreamWriter(new FileOutputStream(descriptor), UTF_8), true);
  }

  private static boolean isInteractive() {
    // Java cannot ask this of standard error alone, so the launcher does.
    return Boolean.getBoolean("mrip.terminal") && !"dumb".equals(System.getenv("TERM"));
  }
}
