package org.mrip.controller.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.OptionValues;
import org.mrip.controller.core.RunEvent;
import org.mrip.controller.eventloop.EventStore;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.TextFile;
import org.mrip.result.RunStatus;

/** A run's folder, held by this process alone for as long as it is open. */
public final class RunFolder implements EventStore, AutoCloseable {
  private static final String JOURNAL = "journal";
  private static final String ACCESS = "access";

  private final Path path;
  private final RandomAccessFile lock;
  private long length;
  private @Nullable OptionValues options;
  private RunEvent.@Nullable Closed closed;
  private boolean hasData;
  private @Nullable Journal journal;

  /**
   * Takes a folder, which is made if need be, and reads its journal. Throws {@link BadInput} if it
   * cannot.
   */
  public RunFolder(Path path) {
    this.path = path;
    try {
      Files.createDirectories(path);
      lock = new RandomAccessFile(path.resolve("lock").toFile(), "rw");
    } catch (IOException e) {
      throw BadInput.cannot("use the folder", path, e);
    }
    try {
      if (!tryLock()) {
        throw new BadInput(path + " is in use by a run; see mrip status " + path);
      }
      if (holdsRun(path)) {
        length = replay(path, this::survey);
      }
    } catch (BadInput e) {
      close();
      throw e;
    }
  }

  public static boolean holdsRun(Path folder) {
    return Files.exists(folder.resolve(JOURNAL));
  }

  /**
   * Returns the lines of a folder's access file, or none. Anyone who reads them can join and steer
   * its run.
   */
  public static List<String> access(Path folder) {
    return Files.exists(folder.resolve(ACCESS))
        ? TextFile.lines(folder.resolve(ACCESS), 1 << 16)
        : List.of();
  }

  public Path path() {
    return path;
  }

  /** Returns the options that its run last had, if it has a run. */
  public Optional<OptionValues> options() {
    return Optional.ofNullable(options).map(OptionValues::copy);
  }

  /**
   * Whether its run has nothing more to do: it failed, or it ended by itself and its targets are as
   * they were.
   */
  public boolean isFinal(boolean changed) {
    return closed != null
        && (closed.status() == RunStatus.FAILED
            || (closed.status() != RunStatus.INTERRUPTED && !changed));
  }

  /** Readies the folder for a new run. It refuses to write over any observation. */
  public void startAfresh() {
    if (hasData) {
      throw new BadInput(
          path
              + " holds a run; go on with it by mrip resume "
              + path
              + ", or choose another folder");
    }
    length = 0;
    var unused = path.resolve(ACCESS).toFile().delete();
  }

  /**
   * Hands over a folder's events, and returns their length in bytes. It only reads, so it needs no
   * lock.
   */
  public static long replay(Path folder, Consumer<RunEvent> events) {
    return Journal.read(folder.resolve(JOURNAL), events);
  }

  /**
   * Returns the options that a folder's run last had, if it holds one, without taking the folder.
   */
  public static Optional<OptionValues> optionsIn(Path folder) {
    List<OptionValues> all = new ArrayList<>();
    if (holdsRun(folder)) {
      replay(
          folder,
          event -> {
            if (event instanceof RunEvent.Opened opened) {
              all.add(0, opened.options());
            }
          });
    }
    return all.stream().findFirst();
  }

  /** Writes the access file, which only its owner may read. */
  public void keepAccess(List<String> lines) {
    try {
      Path draft =
          Files.createTempFile(path, ACCESS, ".part"); // A temporary file is its owner's alone.
      try {
        Files.move(Files.write(draft, lines), path.resolve(ACCESS), StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          BadInput.cannot("write", path.resolve(ACCESS), e).getMessage(), e);
    }
  }

  @Override
  public void record(RunEvent event) throws IOException {
    try {
      if (journal == null) {
        journal = new Journal(path.resolve(JOURNAL), length);
      }
      journal.append(event);
    } catch (IOException e) {
      throw new IOException(
          BadInput.cannot("write", path.resolve(JOURNAL), e).getMessage()
              + "; once that is mended, mrip resume "
              + path
              + " goes on from what it holds",
          e);
    }
  }

  @Override
  public void log(int engine, String text) throws IOException {
    try (OutputStream out =
        new FileOutputStream(path.resolve("engine-" + engine + ".log").toFile())) {
      out.write(text.getBytes(UTF_8));
    }
  }

  @Override
  public void close() {
    try (lock) {
      if (journal != null) {
        journal.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          BadInput.cannot("close", path.resolve(JOURNAL), e).getMessage(), e);
    }
  }

  private boolean tryLock() {
    try {
      return lock.getChannel().tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    } catch (IOException e) {
      throw BadInput.cannot("lock", path, e);
    }
  }

  private void survey(RunEvent event) {
    if (event instanceof RunEvent.Opened opened) {
      options = opened.options();
      closed = null;
    } else if (event instanceof RunEvent.Closed end) {
      closed = end;
    }
    hasData |=
        event instanceof RunEvent.Absorbed absorbed && !absorbed.checkpoint().blocks().isEmpty();
  }
}
