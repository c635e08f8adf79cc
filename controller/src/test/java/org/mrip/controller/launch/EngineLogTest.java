package org.mrip.controller.launch;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EngineLogTest {
  @Test
  void aLogStopsGrowingAtItsCapAndStillKnowsItsEnd(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("engine-0.log");
    try (EngineLog log = new EngineLog(file)) {
      byte[] megabyte = new byte[1_000_000];
      for (int i = 0; i < 60; i++) {
        log.write(megabyte, 0, megabyte.length);
      }
      log.line("\nthe last words");
      assertThat(Files.size(file)).isBetween(50_000_000L, 51_000_000L);
      assertThat(log.problem()).contains("has reached 50 MB");
      assertThat(log.ending()).endsWith("| the last words");
    }
  }
}
