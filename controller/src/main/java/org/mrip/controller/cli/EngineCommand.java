package org.mrip.controller.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.cluster.HostAgent;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.eventloop.Threads;
import org.mrip.controller.launch.LocalSimulator;
import org.mrip.controller.net.Connector;
import org.mrip.controller.net.JoinAddress;
import org.mrip.proto.Environment;
import org.mrip.proto.Message;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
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
final class EngineCommand implements IntSupplier {
  private final Terminal terminal;

  @Parameters(paramLabel = "JOIN [-- COMMAND]", description = JoinArgument.HELP)
  private List<String> words = new ArrayList<>();

  @Mixin private final ModelOptions model = new ModelOptions();

  @Option(
      names = "--name",
      order = 20,
      paramLabel = "NAME",
      description = "What the run calls this host. Default: its host name.")
  private @Nullable String name;

  @Option(names = "--tied", order = 21, description = "Leave when standard input closes.")
  private boolean tied;

  @Option(
      names = {"-q", "--quiet"},
      order = 22,
      description = "Print only errors.")
  private boolean quiet;

  EngineCommand(Terminal terminal) {
    this.terminal = terminal;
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
    OptionValues own =
        model
            .addTo(new OptionValues())
            .setAll("command", words.subList(inEnvironment ? 0 : 1, words.size()));
    RunSpec spec = RunSpec.parse(own);
    try (Connector connector = new Connector(join, name == null ? hostName() : name)) {
      HostAgent agent =
          new HostAgent(
              connector,
              new Message.Offer(
                  spec.engines(), LocalSimulator.describe(own), spec.parameters(), Map.of()),
              text -> {
                if (!quiet) {
                  terminal.err().println("mrip: " + text);
                }
              });
      if (tied) {
        Threads.start("mrip-tie", () -> awaitEndOfInput(agent));
      }
      String problem =
          agent.run(
              (job, context) ->
                  new LocalSimulator(
                          simulation(own, OptionValues.of(job.options())),
                          job.welcome().parameters())
                      .launcher(context, null));
      if (problem != null) {
        throw new IOException(problem);
      }
      return ExitStatus.MET;
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  /** Returns the job, with this host's own simulator if it has named one. */
  private static OptionValues simulation(OptionValues own, OptionValues job) {
    if (LocalSimulator.isNamed(own)) {
      List.of("model", "classpath", "command", "stdout").forEach(job::remove);
    }
    own.names().forEach(option -> job.setAll(option, own.all(option)));
    return job;
  }

  private static void awaitEndOfInput(HostAgent agent) {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException closed) {
      // That is an end too.
    }
    agent.quit("what started it has gone");
  }

  private static String hostName() {
    try {
      Path kernel =
          Path.of("/proc/sys/kernel/hostname"); // To ask Java costs a look-up, which can be slow.
      return Files.isReadable(kernel)
          ? Files.readAllLines(kernel).get(0)
          : InetAddress.getLocalHost().getHostName();
    } catch (IOException e) {
      return "an unnamed host";
    }
  }
}
