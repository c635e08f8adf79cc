package org.mrip.controller.report.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrip.controller.cli.Launch;
import org.mrip.controller.cli.Run;
import org.mrip.controller.cluster.PacedQueue;

/** The live page and the reports, in a real browser. */
@Tag("tools")
class PageIT {
  private static final String TAB = "\uE004";
  private static final String ENTER = "\uE007";

  @TempDir static Path folder;
  private static Browser browser;

  @BeforeAll
  static void start() throws Exception {
    browser = new Browser(folder);
  }

  @AfterAll
  static void stop() throws Exception {
    browser.close();
  }

  private static void openReport(String name, int width, String scheme) throws Exception {
    browser.emulate(width, scheme);
    browser.open(folder.resolve(name + "/report.html").toUri().toString());
    browser.assertQuietAndWithin("file:");
    assertThat(browser.evaluate("document.documentElement.scrollWidth").asInt())
        .isLessThanOrEqualTo(width);
    browser.photograph(name + "-" + width + "-" + scheme);
  }

  private static int plots() throws Exception {
    return browser.evaluate("document.querySelectorAll('canvas').length").asInt();
  }

  private static int statusOf(String method, String address) throws IOException {
    HttpURLConnection connection = (HttpURLConnection) URI.create(address).toURL().openConnection();
    connection.setRequestMethod(method);
    return connection.getResponseCode();
  }

  @Test
  void aRunIsWatchedUntilItConvergesAndItsReportOpens() throws Exception {
    Files.createFile(folder.resolve("slow"));
    try (Launch run =
        new Launch(
            folder, "run -n 8 --seed 1 --precision 0.5% --web --out live " + PacedQueue.OPTIONS)) {
      String address = run.awaitError("token=").replaceFirst("(?s).*(http\\S+).*", "$1");
      assertThat(statusOf("GET", address.replace("token=", "token=0"))).isEqualTo(403);
      assertThat(statusOf("POST", address)).isEqualTo(405);
      browser.emulate(1200, "light");
      browser.open(address);
      Launch.await(() -> browser.text().contains("so far") && plots() == 5);
      browser.photograph("live");
      Files.delete(folder.resolve("slow"));
      Launch.await(() -> browser.text().contains("Every target was met"));
      browser.assertQuietAndWithin(address.replaceFirst("\\?.*", ""));
      run.finish().exits(0);
    }
    String last = browser.evaluate("document.title").asText();
    Files.delete(folder.resolve("live/report.html"));
    Run.of("report", folder.resolve("live")).exits(0);
    openReport("live", 375, "dark");
    assertThat(browser.evaluate("document.title").asText())
        .isEqualTo(last)
        .matches("mrip: wait is (0.99|1.00).*");
    assertThat(browser.text())
        .contains("mrip run -n 8 --seed 1 --precision 0.5% --model", "8 independent replications");
    assertThat(plots()).isEqualTo(5);
  }

  @Test
  void namesStayTextAndPlotsAreSavedFromTheKeyboard() throws Exception {
    String script =
        "BEGIN { srand(seed); while (1) { print \"=1+1\", k + rand(); print"
            + " \"</script><img/src=x/onerror=alert(1)>\", k + rand() } }";
    Run.of(
            "sweep --stdout -n 1 --set k=1,2 --out "
                + folder.resolve("names")
                + " -- awk -v k={k} -v seed={seed}",
            script)
        .exits(0);
    openReport("names", 1200, "light");
    assertThat(browser.text()).contains("</script><img/src=x/onerror=alert(1)>");
    browser.press(TAB + TAB + ENTER);
    Launch.await(() -> Files.exists(folder.resolve("1-1-with-95-intervals.png")));
    browser.press(TAB + ENTER);
    Path saved = folder.resolve("1-1-with-95-intervals.csv");
    Launch.await(() -> Files.exists(saved) && Files.size(saved) > 0);
    assertThat(saved).content().startsWith("\"k\",\"'=1+1\",");
    assertThat(folder.resolve("names/result.csv")).content().contains(",'=1+1,");

    Path file =
        Files.writeString(
            folder.resolve("data.csv"), "<img src=x onerror=alert(1)>,b\n3,1\n1,1\n2,1\n");
    Run.of("analyze --out", folder.resolve("file"), file).exits(3);

    openReport("file", 1200, "light");
    assertThat(browser.text()).contains("<img src=x onerror=alert(1)> has no valid interval");
    assertThat(browser.evaluate("document.images.length").asInt()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run|run --model mm1 --set initial=400 -n 8 --precision 2% --measure wait|light|warm-up",
        "sweep|sweep --model ar1 --set phi=0.9 --set mean=2,4,8 --set initial=0,50 --absolute"
            + " 0.5|dark|6 of 6 points",
        "compare|compare --model mm1 --set load=0.5,0.55,0.45,0.501 --measure wait|light|is lower"
            + " than",
        "coverage|coverage --model lognormal --runs 300|light|95% interval held the true value"
      })
  void eachKindOfReportOpens(String name, String command, String scheme, String text)
      throws Exception {
    Run.of(command + " --seed 1 --out", folder.resolve(name)).exits(0);
    openReport(name, 1200, scheme);
    assertThat(browser.text()).contains(text);
    assertThat(plots()).isPositive();
  }
}
