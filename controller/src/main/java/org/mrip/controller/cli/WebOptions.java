package org.mrip.controller.cli;

import org.jspecify.annotations.Nullable;
import org.mrip.controller.report.page.LivePage;
import org.mrip.controller.text.Values;
import picocli.CommandLine.Option;

/** The options of the live page. */
final class WebOptions {
  @Option(
      names = "--web",
      description = "Serve a live page on this machine, and print its address.")
  private boolean web;

  @Option(
      names = "--web-port",
      paramLabel = "PORT",
      description = "Do that on this port. Default: a free one.")
  private @Nullable String port;

  /** Starts the page if it was asked for. */
  @Nullable LivePage open() {
    return web || port != null
        ? new LivePage(port == null ? 0 : (int) Values.count("--web-port", port, 0, 0xffff))
        : null;
  }
}
