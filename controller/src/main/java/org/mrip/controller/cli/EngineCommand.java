package org.mrip.controller.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.Option;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.config.Task;
import org.mrip.controller.eventloop.RunLog;
import org.mrip.controller.eventloop.Threads;
import org.mrip.controller.net.JoinAddress;
import org.mrip.controller.runtime.HostService;
import org.mrip.proto.Environment;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "engine",
    description = "Join a run from this machine, and run engines for it until it ends.",
    customSynopsis = "mrip engine JOIN [OPTIONS] [--model NAME | -- COMMAND...]",
    footer = {
      "",
      "With no model or command, it runs the one that the controller names.",
      "",
      "Example:",
      "  mrip engine mrip://... -n 4 -- ./sim"
    })
final class EngineCommand extends TaskCommand {

  @Parameters(paramLabel = "JOIN [-- COMMAND]", description = JoinArgument.HELP)
  private List<String> words = new ArrayList<>();

  @CommandLine.Option(
      names = "--name",
      paramLabel = "NAME",
      description = "What the run calls this host. Default: its host name.")
  private @Nullable String name;

  @CommandLine.Option(names = "--tied", description = "Leave when standard input closes.")
  private boolean tied;

  @CommandLine.Option(
      names = {"-q", "--quiet"},
      description = "Print only errors.")
  private boolean quiet;

  EngineCommand(Terminal terminal) {
    super(terminal, Task.ENGINE);
  }

  @Override
  public int getAsInt() {
    boolean inEnvironment =
        words.isEmpty()
            || (System.getenv(Environment.JOIN) != null
                && !words.get(0).equals("-")
                && !words.get(0).contains(JoinAddress.SCHEME)
                && !Files.isDirectory(Path.of(words.get(0))));
    JoinAddress join = JoinArgument.find(inEnvironment ? null : words.get(0));
    RunSpec own =
        RunSpec.of(
            task,
            options().setAll(Option.COMMAND, words.subList(inEnvironment ? 0 : 1, words.size())));
    try (RunLog log = verbose.open(terminal)) {
      HostService host = new HostService(own, join, name, this::say, log);
      if (tied) {
        Threads.start("mrip-stdin", () -> leaveAtEndOfInput(host));
      }
      host.run();
      return ExitStatus.MET;
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private void say(String text) {
    if (!quiet) {
      terminal.err().println("mrip: " + text);
    }
  }

  private static void leaveAtEndOfInput(HostService host) {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException closed) {
      // An input that cannot be read counts as closed.
    }
    host.leave("the program that started it has ended");
  }
}
