package org.mrip.engine;

/**
 * A simulator that mrip runs in its own JVM, with one thread for each engine.
 *
 * <p>For {@code mrip run --model CLASS}, give the class a constructor without arguments. Keep no
 * state in static fields, since the engines would share it.
 */
@FunctionalInterface
public interface Model {
  /**
   * Runs one replication, until {@link Engine#running} is false or the model finishes.
   *
   * @param engine the engine, which the caller closes
   * @throws Exception to fail the run
   */
  void run(Engine engine) throws Exception;
}
