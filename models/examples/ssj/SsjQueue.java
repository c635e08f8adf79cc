import java.util.ArrayDeque;
import java.util.Queue;
import org.mrip.engine.Engine;
import org.mrip.engine.Level;
import org.mrip.engine.Measure;
import umontreal.ssj.randvar.ExponentialGen;
import umontreal.ssj.rng.MRG32k3a;
import umontreal.ssj.rng.RandomStream;
import umontreal.ssj.simevents.Event;
import umontreal.ssj.simevents.Sim;

/**
 * An M/M/1 queue at load 0.8 in SSJ. The mean wait is 4, and 3.2 customers wait on average. The
 * lines for mrip are marked.
 */
@SuppressWarnings("DefaultPackage")
public final class SsjQueue {
  private final RandomStream random = new MRG32k3a();
  private final Queue<Double> waiting = new ArrayDeque<>();
  private final Measure waits;
  private final Level length;
  private boolean busy;

  private SsjQueue(Engine engine) {
    waits = engine.measure("wait"); // mrip, in place of a Tally
    length = engine.level("waiting"); // mrip, in place of an Accumulate
  }

  public static void main(String[] args) {
    try (Engine engine = Engine.connect()) { // mrip
      MRG32k3a.setPackageSeed(engine.random("ssj").longs(6, 1, 1L << 31).toArray()); // mrip
      engine.onStop(Sim::stop); // mrip
      Sim.init();
      new SsjQueue(engine).arrive();
      Sim.start();
    }
  }

  private void arrive() {
    after(ExponentialGen.nextDouble(random, 0.8), this::arrive);
    waiting.add(Sim.time());
    serve();
  }

  private void depart() {
    busy = false;
    serve();
  }

  private void serve() {
    if (!busy && !waiting.isEmpty()) {
      busy = true;
      waits.observe(Sim.time() - waiting.remove()); // mrip
      after(ExponentialGen.nextDouble(random, 1), this::depart);
    }
    length.set(Sim.time(), waiting.size()); // mrip
  }

  private static void after(double delay, Runnable action) {
    new Event() {
      @Override
      public void actions() {
        action.run();
      }
    }.schedule(delay);
  }
}
