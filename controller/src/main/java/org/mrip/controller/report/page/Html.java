package org.mrip.controller.report.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The page as one file, with its style, its script and uPlot inside. */
public final class Html {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
  private static final Pattern SLOT = Pattern.compile("@(\\w+)@");

  private Html() {}

  /** Returns a page that shows a view, or for null one that asks its server for the view. */
  public static String of(@Nullable View view) {
    Map<String, String> parts =
        Map.of(
            "style", resource(UPLOT + "dist/uPlot.min.css") + resource("page.css"),
            "view", view == null ? "null" : view.json(),
            "script",
                "/*\n"
                    + resource(UPLOT + "LICENSE")
                    + "*/\n"
                    + resource(UPLOT + "dist/uPlot.iife.min.js")
                    + resource("chart.js")
                    + resource("page.js"));
    return SLOT.matcher(resource("page.html"))
        .replaceAll(slot -> Matcher.quoteReplacement(parts.get(slot.group(1))));
  }

  private static String resource(String name) {
    try (InputStream in = Html.class.getResourceAsStream(name)) {
      return new String(requireNonNull(in, name).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
