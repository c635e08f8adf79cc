package org.mrip.controller.launch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.mrip.controller.live.Fleet;
import org.mrip.controller.live.Site;
import org.mrip.controller.live.Threads;
import org.mrip.controller.run.Ending;
import org.mrip.controller.text.BadInput;
import org.mrip.engine.Engine;
import org.mrip.engine.EngineException;
import org.mrip.engine.Internals;
import org.mrip.engine.Model;

/** Runs a model in this JVM, one thread an engine. An exception from the model fails the run. */
public final class ThreadFleet implements Fleet {
  private static final double GRACE_SECONDS = 1;

  private final Supplier<Model> models;
  private final Site site;
  private final List<Thread> threads = new ArrayList<>();
  private volatile boolean closing;

  public ThreadFleet(Supplier<Model> models, Site site) {
    this.site = site;
    this.models = models;
  }

  @Override
  public void launch(int engine) {
    if (engine < threads.size()) {
      threads.removeIf(thread -> !thread.isAlive()); // It is being started again.
    }
    threads.add(Threads.start("mrip-engine-" + engine, () -> run(engine)));
  }

  @Override
  public void close() {
    Threads.joinAll(threads, GRACE_SECONDS);
    closing = true;
    threads.forEach(Thread::interrupt);
    Threads.joinAll(threads, GRACE_SECONDS);
  }

  private void run(int id) {
    try (Engine engine = Internals.open(site.link(id))) {
      try {
        Model model = models.get();
        Thread.currentThread().setContextClassLoader(model.getClass().getClassLoader());
        model.run(engine);
      } catch (Throwable thrown) {
        // Reported before the engine closes, so that its last data cannot end the run first.
        if (!closing) {
          site.fail(describe(id, thrown), thrown instanceof BadInput, thrown);
        }
      }
    } catch (EngineException e) {
      site.fail(describe(id, e), false, e);
    }
    site.ended(id, Ending.finished());
  }

  private static String describe(int id, Throwable thrown) {
    if (thrown instanceof EngineException || thrown instanceof BadInput) {
      return String.valueOf(thrown.getMessage());
    }
    String place =
        Arrays.stream(thrown.getStackTrace())
            .filter(frame -> frame.getModuleName() == null)
            .findFirst()
            .map(frame -> " (" + frame.getFileName() + ", line " + frame.getLineNumber() + ")")
            .orElse("");
    return "engine " + id + " threw " + thrown + place;
  }
}
