package org.mrip.controller.report.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.mrip.controller.cli.Launch;

class LivePageTest {
  private static View large() {
    return new View("x".repeat(8 << 20), null, "");
  }

  @Test
  void browsersThatNeverReadHoldUpNeitherTheRunNorAnotherBrowser() throws Exception {
    try (LivePage page = new LivePage(0)) {
      page.refresh(open -> large());
      URI view = URI.create(page.address().replace("/?", "/view?"));
      try (Socket stalled = new Socket(InetAddress.getLoopbackAddress(), view.getPort())) {
        stalled
            .getOutputStream()
            .write(("GET /view?" + view.getQuery() + " HTTP/1.1\r\n\r\n").getBytes(UTF_8));
        assertThat(stalled.getInputStream().read()).isEqualTo('H');
        Launch.await(
            () -> {
              page.refresh(open -> new View("newer", null, ""));
              try (InputStream in = view.toURL().openStream()) {
                return new String(in.readAllBytes(), UTF_8).contains("newer");
              }
            });
      }
    }
  }

  @Test
  void aPageThatNobodyOpensCostsOneView() {
    AtomicInteger made = new AtomicInteger();
    try (LivePage page = new LivePage(0)) {
      for (int i = 0; i < 100_000; i++) {
        page.refresh(open -> new View("view " + made.incrementAndGet(), null, ""));
      }
      page.finish(() -> new View("view " + made.incrementAndGet(), null, ""));
    }
    assertThat(made).hasValue(1);
  }
}
