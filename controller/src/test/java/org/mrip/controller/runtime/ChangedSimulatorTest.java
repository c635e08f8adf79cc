package org.mrip.controller.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mrip.api.Experiment;
import org.mrip.controller.cli.Run;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.eventloop.RunLog;
import org.mrip.controller.journal.StoredRun;
import org.mrip.result.RunStatus;

/** Resumes runs whose simulator has changed, has written its own files, or has moved. */
class ChangedSimulatorTest {
  private static final String TIGHTER = "resume --json --precision 0.05%";

  @TempDir Path root;

  @Test
  void aChangedScriptIsRefusedUnlessAllowed() throws IOException {
    Path run = start(project("p"));
    String result = Run.of("resume --json", run).exits(0).out();
    script(root.resolve("p"), 10.0001);

    assertThat(Run.of(TIGHTER, run).exits(2).err()).contains("sim.awk", "--allow-changed");
    assertThatThrownBy(() -> Experiment.resume(run).precision(0.0005).run())
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("sim.awk");
    assertThat(Run.of("resume --json", run).exits(0).out()).isEqualTo(result);
    // The data is enough for this target, so no engine starts.
    Run.of("resume --precision 4%", run).exits(0);

    assertThat(
            Experiment.resume(run)
                .precision(0.0005)
                .option("allow-changed", "true")
                .run()
                .warnings())
        .anyMatch(text -> text.contains("sim.awk"));
    assertThat(warnings(Run.of("resume --json --precision 0.03%", run).exits(0)))
        .contains("sim.awk");
    script(root.resolve("p"), 12);
    Run.of("resume --precision 0.001%", run).exits(2);
  }

  @Test
  void aRefusedSweepKeepsItsResult() throws IOException {
    Path run = root.resolve("run");
    Path script = script(root, 10);
    String result =
        Run.of(
                "sweep --json --stdout -n 1 --seed 1 --set a=1,2 --out",
                run,
                "--",
                "awk",
                "-v",
                "seed={seed}",
                "-v",
                "a={a}",
                "-f",
                script)
            .exits(0)
            .out();
    script(root, 10.0001);
    assertThat(Run.of(TIGHTER, run).exits(2).err()).contains("sim.awk");
    assertThat(Run.of("resume --json", run).exits(0).out()).isEqualTo(result);

    // A point that has not started is held to the simulator of those before it.
    Files.delete(run.resolve("point-2/journal"));
    assertThat(Run.of("resume", run).exits(2).err()).contains("sim.awk");
    assertThat(Run.of("resume --json --allow-changed", run).exits(0).out()).contains("sim.awk");
  }

  @Test
  void anOutputRaisesNoAlarmAfterAKill() throws IOException {
    Path project = project("p");
    Path log = Files.writeString(project.resolve("out.log"), "from an earlier run");
    Files.writeString(
        project.resolve("sim.awk"),
        "BEGIN { srand(seed); print seed > out; close(out); while (1) print 9.5 + rand() }");
    Path killed = Files.createDirectory(project.resolve("killed"));
    AtomicBoolean copied = new AtomicBoolean();
    RunObserver killer =
        new RunObserver() {
          @Override
          public boolean isCancelled() {
            StoredRun live = StoredRun.in(project.resolve("run")).orElseThrow();
            if (live.hasData() && !live.spec().history().files().outputs().isEmpty()) {
              // A kill leaves the journal as it is now.
              copy(project.resolve("run/journal"), killed.resolve("journal"));
              copied.set(true);
            }
            return copied.get();
          }
        };
    assertThat(
            new RunService(killer, RunLog.NONE)
                .run(spec(project, "1e-6"), project.resolve("run"))
                .result()
                .status())
        .isEqualTo(RunStatus.INTERRUPTED);
    Files.writeString(log, "its last words");

    assertThat(warnings(Run.of("resume --json --precision 0.03%", killed).exits(0)))
        .doesNotContain("out.log");
  }

  @Test
  void editsDuringARunAreNotMistakenForOutputsInSilence() throws IOException {
    Path project = project("p");
    Path input = Files.writeString(project.resolve("out.log"), "an input, despite its name");
    Path run = project.resolve("run");
    RunObserver editor =
        new RunObserver() {
          @Override
          public void starting(RunSpec spec) {
            try {
              Files.writeString(input, "edited");
              script(project, 10.0001);
            } catch (IOException e) {
              throw new AssertionError(e);
            }
          }
        };
    assertThat(
            new RunService(editor, RunLog.NONE).run(spec(project, "5%"), run).result().warnings())
        .anyMatch(text -> text.contains("sim.awk changed during the run"));
    Run.of(TIGHTER, run).exits(2);

    script(project, 10);
    assertThat(warnings(Run.of(TIGHTER, run).exits(0))).contains("out.log changed earlier");
  }

  @Test
  void aMovedProjectResumes() throws IOException {
    start(project("before"));
    Files.move(root.resolve("before"), root.resolve("after"));
    Run.of(TIGHTER, root.resolve("after/run")).exits(0);
  }

  @Test
  void aCopyUsesItsOwnSimulatorByRelativeOrAbsolutePath() throws IOException {
    start(project("original"));
    Path original = root.resolve("original");
    Run.of(
            "run --stdout -n 1 --seed 1 --out",
            original.resolve("absolute"),
            "--",
            "awk",
            "-v",
            "seed={seed}",
            "-f",
            original.resolve("sim.awk"))
        .exits(0);
    copy(original, root.resolve("copy"));
    copy(original, root.resolve("edited"));
    script(original, 12);
    script(root.resolve("edited"), 12);

    for (String run : List.of("run", "absolute")) {
      assertThat(
              Run.of(TIGHTER, root.resolve("copy").resolve(run))
                  .exits(0)
                  .measure(0)
                  .get("estimate")
                  .asDouble())
          .isBetween(9.98, 10.02);
      assertThat(Run.of(TIGHTER, root.resolve("edited").resolve(run)).exits(2).err())
          .contains("edited/sim.awk");
    }
  }

  @Test
  void aFolderThatMovedAloneKeepsItsProject() throws IOException {
    Path run = start(project("p"));
    Run.of(TIGHTER, Files.move(run, Files.createDirectory(root.resolve("archive")).resolve("run")))
        .exits(0);
  }

  private Path project(String name) throws IOException {
    Path project = Files.createDirectory(root.resolve(name));
    script(project, 10);
    return project;
  }

  private static Path script(Path project, double mean) throws IOException {
    return Files.writeString(
        project.resolve("sim.awk"),
        "BEGIN { srand(seed); while (1) print " + mean + " + rand() - 0.5 }");
  }

  /**
   * Describes a run that was started in the project's folder, which a command in this JVM cannot
   * be.
   */
  private static RunSpec spec(Path project, String precision) {
    return RunSpec.stored(
        Stream.concat(
                Stream.of("awk", "-v", "seed={seed}", "-v", "out=out.log", "-f", "sim.awk")
                    .map(word -> "command=" + word),
                Stream.of(
                    "stdout=true",
                    "engines=1",
                    "seed=1",
                    "precision=" + precision,
                    "directory=" + project))
            .toList());
  }

  private static Path start(Path project) {
    Path run = project.resolve("run");
    assertThat(
            new RunService(RunObserver.NONE, RunLog.NONE)
                .run(spec(project, "5%"), run)
                .result()
                .status())
        .isEqualTo(RunStatus.CONVERGED);
    return run;
  }

  private static String warnings(Run run) {
    return run.json().get("warnings").toString();
  }

  private static void copy(Path from, Path to) {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, to.resolve(from.relativize(file)));
      }
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }
}
