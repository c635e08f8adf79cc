package org.mrip.controller.input;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.mrip.controller.config.ColumnChoices;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Figures;
import org.mrip.controller.text.TextFile;
import org.mrip.engine.Engine;
import org.mrip.engine.Internals;

/** One replication's recorded output, streamed into an engine as if it were running now. */
public final class RecordedFile {
  /** The name that stands for standard input. */
  public static final String STANDARD_INPUT = "-";

  private static final int PREVIEW_BYTES = 1 << 20;
  private static final int PREVIEW_LINES = 400;

  private RecordedFile() {}

  /** Reads {@code reading.file()} into the engine, or throws {@link BadInput}. */
  public static void read(FileReading reading, ColumnChoices choices, Engine engine) {
    String name = reading.file();
    try (InputStream raw =
        name.equals(STANDARD_INPUT) ? System.in : Files.newInputStream(Path.of(name))) {
      read(raw, reading, choices, engine);
    } catch (IOException e) {
      throw BadInput.cannot("read", Path.of(name), e);
    }
  }

  static void read(InputStream raw, FileReading reading, ColumnChoices choices, Engine engine)
      throws IOException {
    InputStream in = TextFile.open(raw);
    byte[] preview = in.readNBytes(PREVIEW_BYTES);
    LineReader lines =
        new LineReader(new SequenceInputStream(new ByteArrayInputStream(preview), in));
    String source = reading.file().equals(STANDARD_INPUT) ? "standard input" : reading.file();
    Internals.setFailureFactory(
        engine, reason -> new BadInput("line " + lines.number() + ": it " + reason));
    try {
      List<String> first = firstLines(preview);
      if (OmnetVectorReader.recognises(first)) {
        new OmnetVectorReader(engine, choices.measures(), reading).read(lines);
      } else {
        new TableReader(first, choices, engine, reading).read(lines);
      }
    } catch (BadInput e) {
      throw new BadInput(
          source + (e.getMessage().startsWith("line ") ? ", " : ": ") + e.getMessage());
    }
  }

  /** Moves to the next line, and refuses one that is too long. */
  static boolean next(LineReader lines) throws IOException {
    boolean more = lines.next();
    if (lines.isTooLong()) {
      throw new BadInput(
          "line "
              + lines.number()
              + ": it is longer than "
              + Figures.count(LineReader.MAX_BYTES)
              + " bytes; put each observation on a line of its own");
    }
    return more;
  }

  private static List<String> firstLines(byte[] preview) throws IOException {
    LineReader lines = new LineReader(new ByteArrayInputStream(preview));
    List<String> first = new ArrayList<>();
    while (first.size() < PREVIEW_LINES
        && next(lines)
        && (lines.isComplete() || preview.length < PREVIEW_BYTES)) {
      first.add(lines.text());
    }
    return first;
  }
}
