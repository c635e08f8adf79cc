package org.mrip.controller.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What one call of the command gave. */
public record Run(int status, String out, String err) {
  /**
   * Calls the command in this JVM. The line is split at spaces, and the other arguments are not.
   */
  public static Run of(String line, Object... more) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.execute(
            new Terminal(new PrintWriter(out), new PrintWriter(err), false, List.of()),
            words(line, more).toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }

  static List<String> words(String line, Object... more) {
    return Stream.concat(
            Arrays.stream(line.split(" ", -1)), Arrays.stream(more).map(String::valueOf))
        .toList();
  }

  public JsonNode json() {
    try {
      return new ObjectMapper().readTree(out);
    } catch (IOException e) {
      throw new AssertionError(this.toString(), e);
    }
  }

  public JsonNode measure(int index) {
    return json().get("measures").get(index);
  }

  /** Asserts the exit status, and that no stack trace was shown for it. */
  public Run exits(int expected) {
    assertThat(status).as(this.toString()).isEqualTo(expected);
    assertThat(err).doesNotContain("\tat ");
    return this;
  }
}
