package org.mrip.controller.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrip.controller.cli.Launch;

/** The jars are where the manual says, and have module names that programs can require. */
class JarsIT {
  private static final Path CONTROLLER = Launch.ROOT.resolve("controller/target/mrip.jar");

  @ParameterizedTest
  @CsvSource({
    "controller/target/mrip.jar, org.mrip.controller",
    "engine-client/target/mrip-engine.jar, org.mrip.engine"
  })
  void aDocumentedJarIsANamedModule(String path, String module) {
    assertThat(Launch.ROOT.resolve(path)).isRegularFile();
    assertThat(moduleIn(Launch.ROOT.resolve(path))).isEqualTo(module);
  }

  @Test
  void theLibrariesAreInLibAndOursAreNamedModules() throws IOException {
    String classpath;
    try (JarFile jar = new JarFile(CONTROLLER.toFile())) {
      classpath = jar.getManifest().getMainAttributes().getValue(Attributes.Name.CLASS_PATH);
    }
    assertThat(classpath.split(" ", -1))
        .allMatch(entry -> entry.startsWith("lib/"))
        .allSatisfy(entry -> assertThat(CONTROLLER.resolveSibling(entry)).isRegularFile())
        .filteredOn(entry -> entry.startsWith("lib/mrip-"))
        .extracting(entry -> moduleIn(CONTROLLER.resolveSibling(entry)))
        .containsExactlyInAnyOrder("org.mrip.proto", "org.mrip.engine", "org.mrip.models");
  }

  private static String moduleIn(Path jar) {
    return ModuleFinder.of(jar).findAll().iterator().next().descriptor().name();
  }
}
