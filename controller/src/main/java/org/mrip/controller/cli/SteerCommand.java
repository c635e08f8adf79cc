package org.mrip.controller.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.eventloop.RunLog;
import org.mrip.controller.net.Connector;
import org.mrip.controller.text.Values;
import org.mrip.proto.Message;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that send one order to a live run. */
abstract class SteerCommand implements IntSupplier {
  private final Terminal terminal;

  @Parameters(paramLabel = "RUN", arity = "0..1", description = JoinArgument.HELP)
  private @Nullable String run;

  @Mixin private final VerboseOption verbose = new VerboseOption();

  SteerCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  abstract Message.Order order();

  @Override
  public int getAsInt() {
    try (RunLog log = verbose.open(terminal);
        Connector connector = new Connector(JoinArgument.find(run), "", log)) {
      terminal.out().print(connector.ask(order()));
      return ExitStatus.MET;
    } catch (IOException e) {
      throw new UncheckedIOException(
          e.getMessage()
              + (e.getMessage() != null && e.getMessage().startsWith("cannot reach")
                  ? "; it may have ended"
                  : ""),
          e);
    }
  }

  @Command(
      name = "status",
      description = "Show how a live run stands.",
      footer = {"", "Example:", "  mrip status study"})
  static final class Status extends SteerCommand {
    @Option(names = "--json", description = "Print it as one JSON object.")
    private boolean json;

    Status(Terminal terminal) {
      super(terminal);
    }

    @Override
    Message.Order order() {
      return new Message.Order(
          json ? Message.Order.Kind.STATUS_JSON : Message.Order.Kind.STATUS, 0);
    }
  }

  @Command(
      name = "add",
      description = "Add engines to a live run, where its others are.",
      footer = {"", "Example:", "  mrip add study -n 4"})
  static final class Add extends SteerCommand {
    @Option(
        names = {"-n", "--engines"},
        paramLabel = "N",
        description = "How many. Default: 1.")
    private String engines = "1";

    Add(Terminal terminal) {
      super(terminal);
    }

    @Override
    Message.Order order() {
      return new Message.Order(
          Message.Order.Kind.ADD, (int) Values.count("--engines", engines, 1, RunSpec.MAX_ENGINES));
    }
  }

  @Command(
      name = "stop",
      description = "Stop a live run, as Ctrl-C would.",
      footer = {"", "Example:", "  mrip stop study"})
  static final class Stop extends SteerCommand {
    Stop(Terminal terminal) {
      super(terminal);
    }

    @Override
    Message.Order order() {
      return new Message.Order(Message.Order.Kind.STOP, 0);
    }
  }
}
