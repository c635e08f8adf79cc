import java.util.random.RandomGenerator;
import org.mrip.engine.Engine;
import org.mrip.engine.Measure;
import org.mrip.engine.Model;

/** An M/M/1 queue, whose mean wait is 4 at load 0.8. It runs as a program or as a model class. */
@SuppressWarnings("DefaultPackage")
public final class MyQueue implements Model {
  public static void main(String[] args) {
    try (Engine engine = Engine.connect()) {
      new MyQueue().run(engine);
    }
  }

  @Override
  public void run(Engine engine) {
    Measure waits = engine.measure("wait");
    RandomGenerator arrivals = engine.random("arrivals");
    RandomGenerator services = engine.random("services");
    double load = engine.parameter("load", 0.8);
    double wait = 0;
    while (engine.running()) {
      waits.observe(wait);
      wait = Math.max(0, wait + services.nextExponential() - arrivals.nextExponential() / load);
    }
  }
}
