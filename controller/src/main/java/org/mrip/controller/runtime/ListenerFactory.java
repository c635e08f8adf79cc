package org.mrip.controller.runtime;

import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.eventloop.ConnectionHandler;
import org.mrip.controller.journal.RunFolder;
import org.mrip.controller.net.JoinAddress;
import org.mrip.controller.net.Server;
import org.mrip.controller.net.TlsIdentity;
import org.mrip.controller.text.Values;

/**
 * Opens the listener for hosts and operators. A served run that is resumed gets the one that it
 * had.
 */
final class ListenerFactory {
  private static final Pattern LISTEN =
      Pattern.compile("(?:\\[(.*)]|([^:]*?))(?:(?:^|:)([0-9]+))?");

  private ListenerFactory() {}

  static Server open(OptionValues options, ConnectionHandler handler, @Nullable RunFolder folder) {
    boolean served = options.get("source", "").equals("served");
    List<String> before = folder != null && served ? RunFolder.access(folder.path()) : List.of();
    JoinAddress former = before.size() == 3 ? JoinAddress.parse(before.get(0)) : null;
    boolean beyondLoopback = served || options.has("slurm") || options.has("listen");
    TlsIdentity identity =
        former != null
            ? new TlsIdentity(before.get(1), before.get(2))
            : beyondLoopback ? TlsIdentity.fresh() : null;
    Server server =
        identity == null
            ? new Server(handler)
            : new Server(
                address(options.get("listen", ""), former),
                former == null ? Server.freshToken() : former.token(),
                identity,
                handler);
    try {
      if (folder != null) {
        folder.keepAccess(
            identity == null
                ? List.of(server.join().line())
                : List.of(server.join().line(), identity.key(), identity.certificate()));
      }
      return server;
    } catch (UncheckedIOException e) {
      server.close();
      throw e;
    }
  }

  private static InetSocketAddress address(String text, @Nullable JoinAddress former) {
    Matcher parts = LISTEN.matcher(text);
    if (!parts.matches()) {
      throw Values.wrong("--listen", "ADDRESS, PORT or ADDRESS:PORT", text);
    }
    int port =
        parts.group(3) == null
            ? 0
            : (int) Values.count("the port of --listen", parts.group(3), 0, 0xffff);
    port = port == 0 && former != null ? former.port() : port;
    String host = Objects.requireNonNullElse(parts.group(1), parts.group(2));
    return host.isEmpty() ? new InetSocketAddress(port) : new InetSocketAddress(host, port);
  }
}
