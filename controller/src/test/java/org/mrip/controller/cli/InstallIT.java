package org.mrip.controller.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mrip.controller.clients.Tools;

/** The ways to install mrip, tried from a clone of the last commit. */
@Tag("tools")
class InstallIT {
  private static final String JOB =
      " run --model mm1 --set load=0.9 -n 4 --precision 1% --seed 1 --quiet";
  private static final String ANSWER =
      "(?s)measure .*\\nwait +(8\\.9|9\\.0).*Every target met[^\\n]*\\n";

  @TempDir static Path folder;

  @BeforeAll
  @Timeout(600)
  static void cloneAndInstall() throws Exception {
    assertThat(
            Tools.sh(
                folder,
                "git clone -q \"file://$ROOT\" 'a clone'; cd /; '"
                    + folder
                    + "/a clone/mrip'"
                    + JOB))
        .matches("mrip: building[^\\n]*\\n" + ANSWER);
    Tools.sh(
        folder,
        "(cd 'a clone' && mvn -B -q -Dmaven.test.skip install); tar xzf 'a"
            + " clone'/controller/target/mrip-*.tar.gz; ln -s mrip-*/bin/mrip linked");
  }

  /** Returns this Java, and any of release 25 where Debian keeps them. */
  static List<Path> javas() throws IOException {
    try (Stream<Path> homes = Files.list(Path.of("/usr/lib/jvm"))) {
      return Stream.concat(
              Stream.of(Path.of(System.getProperty("java.home"))),
              homes.filter(home -> home.toString().contains("-25-")).limit(1))
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("javas")
  void theArchiveRunsWithNoWarnings(Path java) throws Exception {
    String prelude =
        "export JAVA_HOME="
            + java
            + " PATH="
            + java
            + "/bin:$PATH; rm -rf run; jar=$(echo mrip-*/engine-client/mrip-engine.jar); ";
    assertThat(Tools.sh(folder, prelude + "./linked" + JOB)).matches(ANSWER);
    assertThat(
            Tools.sh(
                folder,
                prelude
                    + "javac -cp $jar -d . mrip-*/models/examples/java/MyQueue.java; ./linked run"
                    + " -q -n 2 --seed 1 --listen 127.0.0.1 --out run -- java -cp $jar:. MyQueue;"
                    + " ls run"))
        .contains("Every target met")
        .doesNotContain("WARN", "ERROR", "engine-0.log");
  }

  @Test
  void theArchiveHasAWindowsScriptAndCompletion() throws Exception {
    assertThat(Tools.sh(folder, "cat mrip-*/bin/mrip.cmd")).contains("mrip.jar\" %*\r\n");
    assertThat(
            Tools.sh(
                folder,
                "./linked completion > words; bash -c 'source words; COMP_LINE=\"mrip run --model"
                    + " mh\"; COMP_WORDS=($COMP_LINE); COMP_CWORD=3; _complete_mrip 2>/dev/null;"
                    + " echo ${COMPREPLY[@]}'"))
        .isEqualTo("mh21\n");
  }

  @Test
  void anotherProjectEmbedsTheClientThroughOneDependency() throws Exception {
    Files.writeString(
        Files.createDirectories(folder.resolve("theirs")).resolve("pom.xml"),
        """
        <project>
          <modelVersion>4.0.0</modelVersion>
          <groupId>example</groupId><artifactId>theirs</artifactId><version>1</version>
          <properties><maven.compiler.source>17</maven.compiler.source><maven.compiler.target>17</maven.compiler.target></properties>
          <dependencies>
            <dependency><groupId>org.mrip</groupId><artifactId>mrip-engine-client</artifactId><version>0.2.0</version></dependency>
          </dependencies>
        </project>
        """);
    assertThat(
            Tools.sh(
                folder,
                """
                cd theirs; mkdir -p src/main/java; cp ../mrip-*/models/examples/java/MyQueue.java src/main/java
                mvn -B -q org.apache.maven.plugins:maven-compiler-plugin:3.16.0:compile \
                  org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath -Dmdep.outputFile=jars
                ../linked run -n 2 --seed 1 -- java -cp "target/classes:$(cat jars)" MyQueue
                ls "$(dirname "$(cut -d: -f1 jars)")"
                """))
        .contains("Every target met", "-sources.jar", "-javadoc.jar");
  }

  @Test
  void theSingleJarHoldsNothingThatCouldClash() throws Exception {
    assertThat(
            Tools.sh(folder, "jar tf mrip-*/engine-client/mrip-engine.jar")
                .lines()
                .filter(entry -> !entry.endsWith("/") && !entry.equals("META-INF/MANIFEST.MF")))
        .isNotEmpty()
        .allMatch(entry -> entry.startsWith("org/mrip/"));
  }
}
