package org.mrip.controller.report.page;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.mrip.controller.cli.Launch;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;
import org.mrip.engine.Model;

/** Times the page of a run with 1,000 engines and 100 measures, in headless Chromium. */
public final class PageSpeed implements Model {
  private static final int MEASURES = 100;
  private static final int VIEWS = 9;

  /** Makes the page note when each new view came, and how long it took to draw and lay out. */
  private static final String SPY =
      """
      (() => {
        const plain = show;
        window.drawn = [];
        show = (view) => {
          const start = performance.now();
          const fresh = view.detail !== document.getElementById("detail").textContent;
          plain(view);
          document.body.offsetHeight;
          if (fresh) drawn.push([start, performance.now() - start]);
        };
      })()\
      """;

  /** Sleeps between events, so that 1,000 engines leave the browser a share of the cores. */
  @Override
  public void run(Engine engine) throws InterruptedException {
    Measure[] measures =
        IntStream.range(0, MEASURES).mapToObj(i -> engine.measure("m" + i)).toArray(Measure[]::new);
    RandomGenerator random = engine.random("all");
    while (engine.running()) {
      for (Measure measure : measures) {
        measure.observe(random.nextDouble());
      }
      Thread.sleep(200);
    }
  }

  /**
   * Prints the milliseconds to the first view, to draw a view and between views; then those to open
   * the report, and its MB.
   */
  public static void main(String[] args) throws Exception {
    Path folder = Path.of(args[0]);
    try (Browser browser = new Browser(folder);
        Launch run =
            new Launch(
                folder,
                "run -n 1000 --seed 1 --precision 1e-6 --web --out large --model "
                    + PageSpeed.class.getName()
                    + " --classpath",
                Launch.ROOT.resolve("controller/target/test-classes"))) {
      String address = run.awaitError("narrowing").replaceFirst("(?s).*(http\\S+).*", "$1");
      browser.emulate(1200, "light");
      double first = open(browser, address);
      browser.evaluate("sections.get('Engines').element.open = true");
      browser.evaluate(SPY);
      Launch.await(() -> browser.evaluate("drawn.length").asInt() > VIEWS);
      double draw = median(browser, "drawn[#][1]");
      double gap = median(browser, "drawn[# + 1][0] - drawn[#][0]");
      browser.photograph("large");
      run.process().destroy();
      run.finish().exits(130);
      Path report = folder.resolve("large/report.html");
      System.out.println(
          first
              + " "
              + draw
              + " "
              + gap
              + " "
              + open(browser, report.toUri().toString())
              + " "
              + (double) Files.size(report) / 1e6);
    }
  }

  /** Returns the milliseconds until a page shows its plots. */
  private static double open(Browser browser, String address) throws Exception {
    browser.open(address);
    Launch.await(() -> browser.evaluate("document.querySelectorAll('canvas').length").asInt() > 0);
    return browser.evaluate("performance.now()").asDouble();
  }

  private static double median(Browser browser, String expression) throws Exception {
    double[] values = new double[VIEWS];
    for (int i = 0; i < VIEWS; i++) {
      values[i] = browser.evaluate(expression.replace("#", String.valueOf(i))).asDouble();
    }
    Arrays.sort(values);
    return values[VIEWS / 2];
  }
}
