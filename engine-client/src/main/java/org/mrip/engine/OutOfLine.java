package org.mrip.engine;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Calls the slow path of {@link Measure#observe} in a way that the JIT compiler cannot inline. With
 * that path inside it, {@code observe} grows too big to be inlined into the simulator's loop.
 */
final class OutOfLine {
  /** The JIT compiler never treats an array element as a constant. */
  private static final MethodHandle[] FLUSH_BUFFER = {find()};

  private OutOfLine() {}

  static void flushBuffer(Measure measure, double nextOrigin) {
    try {
      FLUSH_BUFFER[0].invokeExact(measure, nextOrigin);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable checked) {
      throw new IllegalStateException(checked);
    }
  }

  private static MethodHandle find() {
    try {
      return MethodHandles.lookup()
          .findVirtual(
              Measure.class, "flushBuffer", MethodType.methodType(void.class, double.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Measure.flushBuffer is missing", e);
    }
  }
}
