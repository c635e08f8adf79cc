package org.mrip.controller.cli;

import java.util.Arrays;
import java.util.Iterator;
import java.util.function.IntSupplier;
import org.mrip.controller.stats.interval.Method;
import org.mrip.controller.text.Values;
import org.mrip.models.Catalogue;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description = "Print the script that completes mrip's commands and options in bash and zsh.",
    footer = {"", "Example:", "  source <(mrip completion)"})
final class CompletionCommand implements IntSupplier {
  private final Terminal terminal;
  private final CommandLine mrip;

  CompletionCommand(Terminal terminal, CommandLine mrip) {
    this.terminal = terminal;
    this.mrip = mrip;
  }

  @Override
  public int getAsInt() {
    terminal.out().print(AutoComplete.bash("mrip", mrip));
    return ExitStatus.MET;
  }

  static final class ModelNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Catalogue.all().stream().map(Catalogue.Entry::name).iterator();
    }
  }

  static final class MethodNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(Method.values()).map(Values::name).iterator();
    }
  }
}
