package org.mrip.controller.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mrip.controller.cli.Run;

/** Commands with a seed give the output and the exit status that were recorded for them. */
class SeededResultsTest {
  static Stream<Named<JsonNode>> published() throws IOException {
    return recordings("published.jsonl");
  }

  static Stream<Named<JsonNode>> defaults() throws IOException {
    return recordings("defaults.jsonl");
  }

  /** These recordings hold for every version. */
  @ParameterizedTest
  @MethodSource("published")
  void aPublishedMethodKeepsItsDigits(JsonNode recorded) throws IOException {
    // A comparison shows each configuration's own mean with the default estimator.
    for (JsonNode measure : recorded.at("/json/measures")) {
      if (measure.path("method").asText().equals("auto")) {
        ((ObjectNode) measure)
            .remove(List.of("lower", "upper", "halfWidth", "remaining", "status"));
      }
    }
    assertRepeats(recorded);
  }

  /** These are recorded again when a version changes the default rule on purpose. */
  @ParameterizedTest
  @MethodSource("defaults")
  void theDefaultRuleKeepsItsDigits(JsonNode recorded) throws IOException {
    assertRepeats(recorded);
  }

  private static Stream<Named<JsonNode>> recordings(String file) throws IOException {
    return Release.lines(file).stream().map(line -> Named.of(line.get("command").asText(), line));
  }

  private static void assertRepeats(JsonNode recorded) throws IOException {
    String command = recorded.get("command").asText();
    Run run = Run.of(command.replace("{inputs}", Release.FOLDER + "/inputs"));
    try {
      run.exits(recorded.get("status").asInt());
      if (recorded.has("json")) {
        Release.assertKeeps(run.json(), recorded.get("json"));
      } else if (recorded.has("csv")) {
        Release.assertKeeps(rows(run.out()), rows(recorded.get("csv").asText()));
      } else if (recorded.has("table")) {
        assertThat(run.out().replaceAll(", [0-9.]+ s\\b", ", {seconds} s"))
            .isEqualTo(recorded.get("table").asText());
      }
    } catch (AssertionError e) {
      // Maven names a failed case only by its number.
      throw new AssertionError("mrip " + command + "\n" + e.getMessage(), e);
    }
  }

  /** Returns an object for each row, with a field for each column. */
  private static JsonNode rows(String csv) throws IOException {
    ArrayNode rows = Release.JSON.createArrayNode();
    try (CSVParser parser = CSVParser.parse(csv, CSVFormat.DEFAULT.builder().setHeader().get())) {
      for (CSVRecord line : parser) {
        ObjectNode row = rows.addObject();
        for (String column : parser.getHeaderNames()) {
          String cell = line.get(column);
          if (cell.matches("-?[0-9]+\\.[0-9]+(E-?[0-9]+)?")) {
            row.put(column, Double.parseDouble(cell));
          } else {
            row.put(column, cell);
          }
        }
      }
    }
    return rows;
  }
}
