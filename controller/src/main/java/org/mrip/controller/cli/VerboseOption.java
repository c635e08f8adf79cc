package org.mrip.controller.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.commons.io.output.CloseShieldWriter;
import org.apache.commons.io.output.WriterOutputStream;
import org.mrip.controller.eventloop.RunLog;
import org.mrip.controller.report.LogWriter;
import picocli.CommandLine.Option;

/** The option that turns on the log. */
final class VerboseOption {
  @Option(
      names = {"-v", "--verbose"},
      description = "Log connections, launches and decisions to standard error.")
  private boolean verbose;

  boolean isOn() {
    return verbose;
  }

  RunLog open(Terminal terminal) {
    if (!verbose) {
      return RunLog.NONE;
    }
    try {
      return new LogWriter(
          WriterOutputStream.builder()
              .setWriter(CloseShieldWriter.wrap(terminal.err()))
              .setCharset(UTF_8)
              .get());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
