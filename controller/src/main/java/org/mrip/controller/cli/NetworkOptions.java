package org.mrip.controller.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.HostList;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.text.BadInput;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that put engines on other machines. */
final class NetworkOptions {
  @Option(
      names = "--hosts",
      order = 13,
      paramLabel = "a:8,b:4",
      description =
          "Run that many engines on each host, through ssh. It may also name a file of hosts.")
  private @Nullable String hosts;

  @Option(
      names = "--hosts-file",
      order = 13,
      paramLabel = "FILE",
      description = "The same, with one HOST[:N] a line.")
  private @Nullable Path hostsFile;

  @Option(
      names = "--ssh-option",
      order = 14,
      paramLabel = "ARG",
      description = "An argument for ssh, as in --ssh-option=-Fmy-config. Repeatable.")
  private List<String> ssh = new ArrayList<>();

  @Option(names = "--slurm", order = 15, description = "Run the engines through srun.")
  private boolean slurm;

  @Option(
      names = "--slurm-option",
      order = 16,
      paramLabel = "ARG",
      description = "An argument for srun, as in --slurm-option=--time=60. Repeatable.")
  private List<String> srun = new ArrayList<>();

  @Option(
      names = "--remote-mrip",
      order = 17,
      paramLabel = "PATH",
      description = "Where mrip is on the hosts. Default: where it is here, or else on their PATH.")
  private @Nullable String mrip;

  @Mixin private final ListenOptions listen = new ListenOptions();

  /** Adds these options to others, and returns those. */
  OptionValues addTo(OptionValues options) {
    List<HostList.Entry> entries =
        new ArrayList<>(hosts == null ? List.of() : HostList.parse(hosts));
    entries.addAll(hostsFile == null ? List.of() : HostList.read(hostsFile));
    if (!entries.isEmpty()) {
      if (slurm || options.has("engines")) {
        throw new BadInput(
            slurm
                ? "give --hosts or --slurm, not both"
                : "--hosts gives the count of engines, as HOST:N; leave out -n");
      }
      options
          .setAll("host", entries.stream().map(String::valueOf).toList())
          .set("engines", entries.stream().mapToLong(HostList.Entry::slots).sum());
    }
    if (slurm && !options.has("engines")) {
      options.setIfGiven("engines", System.getenv("SLURM_NTASKS"));
    }
    return listen
        .addTo(options)
        .setAll("ssh-option", ssh)
        .setIfGiven("slurm", slurm ? "on" : null)
        .setAll("slurm-option", srun)
        .setIfGiven("remote-mrip", mrip);
  }
}
