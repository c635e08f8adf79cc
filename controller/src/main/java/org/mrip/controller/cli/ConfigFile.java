package org.mrip.controller.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mrip.controller.run.Options;
import org.mrip.controller.run.Settings;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.TextFile;
import org.mrip.controller.text.Values;
import picocli.CommandLine;

/**
 * Reads {@code --config FILE}: lines of {@code name = value}, which stand for {@code --name value}.
 */
final class ConfigFile {
  private static final String OPTION = "--config";
  private static final int MOST_BYTES = 1 << 20;
  private static final Pattern SETTING =
      Pattern.compile("(?:--)?([A-Za-z][\\w-]*)\\s*(?:[=\\s]\\s*(.*))?");

  private ConfigFile() {}

  /**
   * Returns the arguments with each file's options put first, so that the command line overrules
   * them.
   */
  static String[] expand(CommandLine mrip, String[] args) {
    CommandLine command = mrip.getSubcommands().get(args[0]);
    if (command == null || command.getCommandSpec().findOption(OPTION) == null) {
      return args;
    }
    List<String> expanded = new ArrayList<>(List.of(args[0]));
    for (int i = 1; i < args.length && !args[i].equals("--"); i++) {
      if (args[i].startsWith(OPTION + "=")) {
        expanded.addAll(read(Path.of(args[i].substring(OPTION.length() + 1)), command));
      } else if (args[i].equals(OPTION) && i + 1 < args.length) {
        expanded.addAll(read(Path.of(args[i + 1]), command));
      }
    }
    expanded.addAll(Arrays.asList(args).subList(1, args.length));
    return expanded.toArray(String[]::new);
  }

  private static List<String> read(Path file, CommandLine command) {
    List<String> lines = TextFile.lines(file, MOST_BYTES);
    List<String> args = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).replaceFirst("(^|\\s)#.*", "").strip();
      try {
        if (!line.isEmpty()) {
          args.addAll(arguments(line, command));
        }
      } catch (BadInput e) {
        throw new BadInput(file + ", line " + (i + 1) + ": " + e.getMessage());
      }
    }
    return args;
  }

  private static List<String> arguments(String line, CommandLine command) {
    Matcher setting = SETTING.matcher(line);
    if (!setting.matches()) {
      throw Values.wrong("a setting", "NAME = VALUE", line);
    }
    String name = setting.group(1).toLowerCase(Locale.ROOT).replace('_', '-');
    String value =
        Objects.requireNonNullElse(setting.group(2), "").replaceFirst("^\"(.*)\"$", "$1");
    var option = command.getCommandSpec().findOption(name);
    if (option == null || option.longestName().equals(OPTION)) {
      throw new BadInput(
          "mrip "
              + command.getCommandName()
              + " has no option \""
              + setting.group(1)
              + "\" that a file can set");
    }
    if (option.arity().max() == 0) {
      return value.isEmpty() || Values.flag(name, value)
          ? List.of(option.longestName())
          : List.of();
    }
    if (!name.equals("method") && !name.equals("measure")) {
      // Checks the value here, where its line is known. Those two depend on other options.
      var unused = Settings.parse(new Options().set(option.longestName().substring(2), value));
    }
    return List.of(option.longestName() + "=" + value);
  }
}
