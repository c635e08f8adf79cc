package org.mrip.controller.report.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.mrip.controller.cli.Launch;

/** Headless Chromium, driven through chromedriver's WebDriver protocol. */
final class Browser implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process driver;
  private String base;

  Browser(Path folder) throws Exception {
    Path log = folder.resolve("chromedriver.log");
    driver =
        new ProcessBuilder("chromedriver", "--port=0")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Launch.await(() -> Files.readString(log).contains("successfully"));
    base =
        "http://127.0.0.1:"
            + Files.readString(log).replaceFirst("(?s).*successfully on port (\\d+).*", "$1")
            + "/session";
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"));
    if (System.getProperty("user.name").equals("root")) {
      arguments.add("--no-sandbox"); // Chromium will not start as root with it.
    }
    Map<String, Object> options =
        Map.of("args", arguments, "prefs", Map.of("download.default_directory", folder.toString()));
    base +=
        "/"
            + post(
                    "",
                    Map.of(
                        "capabilities",
                        Map.of(
                            "alwaysMatch",
                            Map.of(
                                "goog:chromeOptions",
                                options,
                                "goog:loggingPrefs",
                                Map.of("browser", "ALL", "performance", "ALL")))))
                .get("sessionId")
                .asText();
  }

  void open(String address) throws Exception {
    post("/url", Map.of("url", address));
  }

  JsonNode evaluate(String expression) throws Exception {
    return post("/execute/sync", Map.of("script", "return " + expression, "args", List.of()));
  }

  String text() throws Exception {
    return evaluate("document.body.innerText").asText();
  }

  /** Takes on a screen's width and colour scheme. */
  void emulate(int width, String scheme) throws Exception {
    post(
        "/goog/cdp/execute",
        Map.of(
            "cmd",
            "Emulation.setDeviceMetricsOverride",
            "params",
            Map.of("width", width, "height", 1100, "deviceScaleFactor", 1, "mobile", false)));
    post(
        "/goog/cdp/execute",
        Map.of(
            "cmd",
            "Emulation.setEmulatedMedia",
            "params",
            Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme)))));
  }

  /** Presses keys, as WebDriver codes them. */
  void press(String keys) throws Exception {
    List<Map<String, String>> actions =
        keys.chars()
            .mapToObj(Character::toString)
            .flatMap(
                key ->
                    Stream.of(
                        Map.of("type", "keyDown", "value", key),
                        Map.of("type", "keyUp", "value", key)))
            .toList();
    post(
        "/actions",
        Map.of("actions", List.of(Map.of("type", "key", "id", "keys", "actions", actions))));
  }

  /** Leaves a screenshot under target/screenshots, for a person to look at. */
  void photograph(String name) throws Exception {
    String data =
        post("/goog/cdp/execute", Map.of("cmd", "Page.captureScreenshot", "params", Map.of()))
            .get("data")
            .asText();
    Files.write(
        Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
        Base64.getDecoder().decode(data));
  }

  /**
   * Asserts that the console has had nothing, and that every request since the last call went to
   * this place.
   */
  void assertQuietAndWithin(String place) throws Exception {
    assertThat(post("/se/log", Map.of("type", "browser"))).isEmpty();
    List<String> requests = new ArrayList<>();
    for (JsonNode entry : post("/se/log", Map.of("type", "performance"))) {
      JsonNode event = JSON.readTree(entry.get("message").asText()).get("message");
      if (event.get("method").asText().equals("Network.requestWillBeSent")
          && !event.at("/params/documentURL").asText().startsWith("chrome")) {
        requests.add(event.at("/params/request/url").asText());
      }
    }
    assertThat(requests)
        .isNotEmpty()
        .allMatch(url -> url.startsWith(place) || url.matches("(data|blob):.*"));
  }

  @Override
  public void close() throws IOException, InterruptedException {
    http.send(
        HttpRequest.newBuilder(URI.create(base)).DELETE().build(),
        HttpResponse.BodyHandlers.discarding());
    driver.destroy();
  }

  private JsonNode post(String path, Object body) throws Exception {
    HttpResponse<String> response =
        http.send(
            HttpRequest.newBuilder(URI.create(base + path))
                .POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(body)))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return JSON.readTree(response.body()).get("value");
  }
}
