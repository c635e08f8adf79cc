package org.mrip.controller.runtime;

import java.util.List;
import java.util.function.Consumer;
import org.mrip.controller.config.Simulator;
import org.mrip.controller.input.FileReading;
import org.mrip.controller.input.RecordedFile;
import org.mrip.controller.text.BadInput;
import org.mrip.engine.Engine;
import org.mrip.engine.Internals;
import org.mrip.engine.Measure;
import org.mrip.engine.Model;

/** A model that plays back recorded output: engine i observes what file or array i holds. */
final class RecordedData implements Model {
  private final Simulator.Recorded recorded;
  private final Consumer<String> warnings;
  private final List<FileReading> readings;

  RecordedData(Simulator.Recorded recorded, Consumer<String> warnings) {
    this.recorded = recorded;
    this.warnings = warnings;
    readings =
        recorded instanceof Simulator.RecordedFiles files
            ? files.names().stream().map(FileReading::new).toList()
            : List.of();
  }

  /** Returns how each file was read. */
  List<FileReading> readings() {
    return readings;
  }

  @Override
  public void run(Engine engine) {
    if (recorded instanceof Simulator.RecordedFiles files) {
      FileReading reading = readings.get(engine.id());
      RecordedFile.read(reading, files.columns(), engine);
      reading.warnings().forEach(warnings);
    } else if (recorded instanceof Simulator.RecordedArrays arrays) {
      Internals.setFailureFactory(
          engine, reason -> new BadInput("array " + (engine.id() + 1) + " " + reason));
      Measure measure = engine.measure(Simulator.RecordedArrays.MEASURE);
      double[] values = arrays.arrays().get(engine.id());
      for (int i = 0; i < values.length && engine.running(); i++) {
        measure.observe(values[i]);
      }
    }
  }
}
