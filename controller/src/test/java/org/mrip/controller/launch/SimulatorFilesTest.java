package org.mrip.controller.launch;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.mrip.controller.config.Fingerprint;
import org.mrip.controller.config.RunSpec;

class SimulatorFilesTest {
  @TempDir Path project;

  @Test
  void findsFilesHoweverAnArgumentNamesThem() throws IOException {
    List<String> files =
        List.of(
            "sim",
            "my input.ini",
            "short",
            "load-9.ini",
            "in-3.dat",
            "a.jar",
            "lib/b.jar",
            "classes/p/C.class",
            "x/same",
            "y/same",
            "unnamed");
    for (String name : files) {
      Files.createDirectories(project.resolve(name).getParent());
      Files.writeString(project.resolve(name), name);
    }
    assertThat(
            fingerprint(
                    "set=load=9",
                    "command=./sim",
                    "command=--config=my input.ini",
                    "command=-fshort",
                    "command=load-{load}.ini",
                    "command=in-{engine}.dat",
                    "command=-cp",
                    "command=a.jar:lib/*:classes",
                    "command=x/same,y/same")
                .digests())
        .containsOnlyKeys(
            "sim",
            "my input.ini",
            "short",
            "load-9.ini",
            "in-3.dat",
            "a.jar",
            "b.jar",
            "p/C.class",
            "same",
            "same (2)");
  }

  @Test
  void aModelIsItsClassAndThoseThatItUses() throws IOException {
    Path source =
        Files.writeString(
            project.resolve("M.java"),
            """
            class M { long big = 1L << 40; double rate() { return Rates.rate(); } }
            class Rates { static double rate() { return 0.9; } }
            class Unrelated {}
            """);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", project.toString(), source.toString()))
        .isZero();
    assertThat(fingerprint("model=M", "classpath=.").digests())
        .containsOnlyKeys("M.class", "Rates.class");
  }

  @Test
  @Timeout(5)
  void aHugeFileIsSampled() throws IOException {
    try (RandomAccessFile sparse = new RandomAccessFile(project.resolve("trace").toFile(), "rw")) {
      sparse.setLength(50L << 30);
      Fingerprint before = fingerprint("command=./sim", "command=trace");
      sparse.seek(sparse.length() - 1);
      sparse.write(1);
      assertThat(before.differences(fingerprint("command=./sim", "command=trace")))
          .containsExactly("trace");
    }
  }

  private Fingerprint fingerprint(String... options) {
    return new SimulatorFiles(
            RunSpec.stored(
                    Stream.concat(Stream.of(options), Stream.of("directory=" + project)).toList())
                .simulation())
        .fingerprint();
  }
}
