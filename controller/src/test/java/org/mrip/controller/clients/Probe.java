package org.mrip.controller.clients;

import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Level;
import org.mrip.engine.Measure;

/** Exercises the Java client as {@code probe.c} and {@code probe.py} do theirs. */
public final class Probe {
  private Probe() {}

  public static void main(String[] args) {
    try (Engine engine = Engine.connect()) {
      RandomGenerator random = engine.random("délai");
      Measure plain = engine.measure("plain");
      Measure weighted = engine.measure("weighted");
      Level level = engine.level("level");
      double shift = engine.parameter("shift", 0);
      System.out.println(
          engine.id() + " " + engine.parameter("label", "none") + " " + random.nextLong());
      for (int i = 1; engine.running() && i <= 20011; i++) {
        double u = random.nextDouble();
        if (u < 0.1) {
          engine.regenerate();
        }
        plain.observe(shift + u);
        weighted.observe(u, random.nextDouble());
        level.set(i + u, u);
      }
    }
  }
}
