package org.mrip.controller.launch;

import java.io.IOException;
import java.io.InputStream;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.mrip.controller.eventloop.EngineContext;
import org.mrip.controller.eventloop.Threads;
import org.mrip.controller.input.PrintedOutput;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Figures;
import org.mrip.engine.Engine;
import org.mrip.engine.EngineException;
import org.mrip.engine.Internals;
import org.mrip.proto.Link;
import org.mrip.proto.Message;

/** For programs that print their observations: an engine in this JVM reads each one's output. */
final class StdoutInput implements ProcessLauncher.Input {
  private static final long DISCARD_PAUSE_NANOS = 20_000_000;

  private final EngineContext context;
  private final NavigableMap<Integer, String> firstSkippedLines = new TreeMap<>();
  private long others;

  StdoutInput(EngineContext context) {
    this.context = context;
  }

  @Override
  public void prepare(ProcessBuilder builder) {}

  @Override
  public void monitor(int engine, ChildProcess child, BooleanSupplier over) {
    CountDownLatch done = new CountDownLatch(1);
    AtomicBoolean stopped = new AtomicBoolean();
    Thread reader =
        Threads.start("mrip-stdout-" + engine, () -> read(engine, child, done, stopped));
    // Children that a program leaves behind could hold its output open for ever.
    while (!over.getAsBoolean() && !Threads.await(done, ProcessLauncher.POLL_SECONDS)) {
      if (child.awaitExit(0)) {
        child.end(0);
      }
    }
    boolean exited = false;
    while (!over.getAsBoolean() && !exited && !stopped.get()) {
      exited = child.awaitExit(ProcessLauncher.POLL_SECONDS);
    }
    exited |= child.awaitExit(0);
    child.end(ProcessLauncher.GRACE_SECONDS);
    Threads.join(reader, ProcessLauncher.GRACE_SECONDS);
    child.log().close();
    if (exited) {
      context.ended(engine, child.engineExit());
    }
  }

  @Override
  public synchronized void close() {
    if (others > 0) {
      context.note(
          Figures.count(others, "line")
              + " of output held no observation; the first, of engine "
              + firstSkippedLines.firstKey()
              + ", is "
              + firstSkippedLines.firstEntry().getValue());
    }
  }

  private void read(int id, ChildProcess child, CountDownLatch done, AtomicBoolean stopped) {
    Link link = context.link(id);
    try (InputStream out = child.output()) {
      try (Engine engine = Internals.open(link)) {
        PrintedOutput printed =
            new PrintedOutput(out, engine, link.welcome().measures(), child.log()::line);
        try {
          printed.read(
              () -> Internals.isStopped(engine),
              () -> child.awaitExit(ProcessLauncher.GRACE_SECONDS) && child.succeeded());
        } catch (BadInput e) {
          link.fail(new Message.Failure(e.getMessage(), false));
        }
        count(id, printed);
        stopped.set(Internals.isStopped(engine));
      } catch (EngineException reported) {
        // The engine has already reported the failure.
      }
      done.countDown();
      // A program that is being ended may still print, and must not block on that. It is read
      // slowly, so
      // that hundreds of programs that print without a pause do not starve the threads that end
      // them.
      byte[] discarded = new byte[1 << 16];
      while (out.read(discarded) >= 0) {
        LockSupport.parkNanos(DISCARD_PAUSE_NANOS);
      }
    } catch (IOException closed) {
      done.countDown();
    }
  }

  private synchronized void count(int engine, PrintedOutput printed) {
    if (printed.others() > 0) {
      others += printed.others();
      firstSkippedLines.putIfAbsent(engine, printed.firstOtherLine());
    }
  }
}
