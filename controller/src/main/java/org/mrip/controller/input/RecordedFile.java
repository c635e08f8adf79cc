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

  private static final int HEAD_BYTES = 1 << 20;
  private static final int HEAD_LINES = 400;

  private RecordedFile() {}

  /** Reads the file that a reading names, or throws {@link BadInput}. */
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
    byte[] head = in.readNBytes(HEAD_BYTES);
    Lines lines = new Lines(new SequenceInputStream(new ByteArrayInputStream(head), in));
    String place = reading.file().equals(STANDARD_INPUT) ? "standard input" : reading.file();
    Internals.placeFailures(
        engine, reason -> new BadInput("line " + lines.number() + ": it " + reason));
    try {
      List<String> first = firstLines(head);
      if (VectorReader.recognises(first)) {
        new VectorReader(engine, choices.measures(), reading).read(lines);
      } else {
        new TableReader(first, choices, engine, reading).read(lines);
      }
    } catch (BadInput e) {
      throw new BadInput(
          place + (e.getMessage().startsWith("line ") ? ", " : ": ") + e.getMessage());
    }
  }

  /** Moves to the next line, and refuses one that is too long. */
  static boolean next(Lines lines) throws IOException {
    boolean more = lines.next();
    if (lines.isCut()) {
      throw new BadInput(
          "line "
              + lines.number()
              + ": it is longer than "
              + Figures.count(Lines.LONGEST)
              + " bytes; put each observation on a line of its own");
    }
    return more;
  }

  private static List<String> firstLines(byte[] head) throws IOException {
    Lines lines = new Lines(new ByteArrayInputStream(head));
    List<String> first = new ArrayList<>();
    while (first.size() < HEAD_LINES
        && next(lines)
        && (lines.isComplete() || head.length < HEAD_BYTES)) {
      first.add(lines.text());
    }
    return first;
  }
}
