package org.mrip.controller.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrip.controller.text.BadInput;

class HostListTest {
  @Test
  void aListAndAFileSayTheSame(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("hosts"),
            String.join(
                "\r\n", "\uFEFF# The lab", "me@ann.example slots=8", "", "bob : 4 # old", "[::1]"));
    assertThat(HostList.parse(file.toString()))
        .isEqualTo(HostList.parse("me@ann.example:8, bob:4,[::1]"))
        .map(HostList.Entry::slots)
        .containsExactly(8, 4, 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ann:0", "ann:many", "-oProxyCommand=x", "ann,,bob"})
  void whatIsNoHostIsRefused(String text) {
    assertThatThrownBy(() -> HostList.parse(text))
        .isInstanceOf(BadInput.class)
        .hasMessageStartingWith("--hosts");
  }
}
