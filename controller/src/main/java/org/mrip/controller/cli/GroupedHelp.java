package org.mrip.controller.cli;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.mrip.controller.config.Option;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Lists a command's options under the headings of their groups, with the common ones first. */
final class GroupedHelp implements CommandLine.IHelpSectionRenderer {
  @Override
  public String render(CommandLine.Help help) {
    Map<Option.Group, List<OptionSpec>> groups = new EnumMap<>(Option.Group.class);
    for (OptionSpec flag : help.commandSpec().options()) {
      if (!flag.hidden()) {
        groups
            .computeIfAbsent(
                flag.userObject() instanceof Option option ? option.group() : Option.Group.OTHER,
                group -> new ArrayList<>())
            .add(flag);
      }
    }
    StringBuilder text = new StringBuilder();
    groups.forEach(
        (group, flags) ->
            text.append("\n")
                .append(groups.size() == 1 ? "Options" : group.heading())
                .append(":\n")
                .append(help.optionListExcludingGroups(flags)));
    return text.toString();
  }
}
