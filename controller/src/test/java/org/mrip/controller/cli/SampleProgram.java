package org.mrip.controller.cli;

import org.mrip.engine.Engine;
import org.mrip.engine.Measure;
import org.mrip.engine.Model;
import org.mrip.models.Catalogue;

/** A user's simulator, with the fault that its argument names. */
public final class SampleProgram implements Model {
  public static void main(String[] args) throws Exception {
    try (Engine engine = Engine.connect()) {
      switch (args[0]) {
        case "nan" -> {
          System.out.println("about to go wrong");
          engine.measure("wait").observe(Double.NaN);
        }
        case "crash" -> {
          engine.measure("wait").observe(1);
          throw new IllegalStateException("the event list is empty");
        }
        case "stubborn" -> {
          new ProcessBuilder("sh", "-c", "trap '' TERM; sleep 600").start();
          Measure wait = engine.measure("wait");
          while (true) {
            wait.observe(engine.random("x").nextDouble());
          }
        }
        default -> new SampleProgram().run(engine);
      }
    }
    Thread.sleep(50); // A thread's last instructions may follow the news that it has ended.
    if (Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().matches("mrip.*|globalEvent.*"))) {
      System.out.println("a thread is left");
    }
    System.out.println("left by itself");
  }

  @Override
  public void run(Engine engine) {
    Catalogue.find("mm1").orElseThrow().run(engine);
  }
}
