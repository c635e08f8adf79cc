package org.mrip.controller.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.config.Specs;
import org.mrip.controller.core.RunProgress;
import org.mrip.controller.report.page.RunView;
import org.mrip.result.EngineResult;
import org.mrip.result.EngineStatus;
import org.mrip.result.MeasureResult;
import org.mrip.result.MeasureStatus;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

class ProgressTextTest {
  private static final String STALL = "engine 0 has sent nothing for 12 s";

  private final RunSpec spec = Specs.of("model=mm1 seed=1 engines=3");
  private final ProgressText text = new ProgressText(spec, "");

  private static RunProgress progress(int measures, IntPredicate holdsRun, String stall) {
    return new RunProgress(
        20,
        IntStream.range(0, measures)
            .mapToObj(
                i ->
                    new RunProgress.Row(
                        new MeasureResult(
                            "m" + i + "-with-a-very-long-name",
                            MeasureStatus.IMPRECISE,
                            10,
                            9,
                            11,
                            0.95,
                            "auto",
                            5000,
                            0,
                            100,
                            Map.of()),
                        5000,
                        "narrowing",
                        holdsRun.test(i),
                        () -> {
                          throw new AssertionError("no plot is needed");
                        },
                        Double.NaN))
            .toList(),
        List.of(
            new RunProgress.EngineProgress(0, "", "running", 5000, 1),
            new RunProgress.EngineProgress(1, "", "running", 0, 0),
            new RunProgress.EngineProgress(2, "", "starting", 0, 0)),
        stall);
  }

  @Test
  void manyMeasuresGiveWayToThoseThatHoldTheRun() {
    assertThat(String.join("\n", text.lines(progress(40, i -> i >= 38, ""), WindowSize.UNLIMITED)))
        .contains("m38-", "m39-", "and 38 not waited for")
        .doesNotContain("m0-");
    assertThat(text.lines(progress(40, i -> i >= 10, ""), new WindowSize(100, 8)))
        .hasSize(8)
        .contains("and 25 more to wait for, 10 not waited for");
  }

  @Test
  void itFitsEveryWindow() {
    RunProgress progress = progress(5, i -> true, STALL);
    for (int columns = 36; columns < 100; columns += 7) {
      for (int rows = 1; rows < 12; rows++) {
        List<String> lines = text.lines(progress, new WindowSize(columns, rows));
        assertThat(lines).hasSizeLessThanOrEqualTo(rows).endsWith(STALL);
        assertThat(lines.stream().mapToInt(String::length).max().orElseThrow())
            .isLessThanOrEqualTo(columns);
      }
    }
  }

  @Test
  void everyFormNamesAStall() {
    RunProgress progress = progress(0, i -> true, STALL);
    assertThat(
            List.of(
                text.line(progress),
                StatusReport.table(progress, spec),
                StatusReport.json(progress, spec),
                new RunView(spec).running(progress, List.of(), title -> false).json()))
        .allSatisfy(form -> assertThat(form).contains(STALL));
  }

  @Test
  void onlyEnginesThatGaveDataAreCounted() {
    assertThat(text.line(progress(1, i -> true, "")))
        .startsWith("20 s, 1 engine and 1 with no data yet; waiting");
    List<EngineResult> engines =
        List.of(
            new EngineResult(0, EngineStatus.LOST, 0),
            new EngineResult(1, EngineStatus.STOPPED, 10));
    assertThat(
            ResultTable.of(
                new Result(RunStatus.CONVERGED, 1, 2, List.of(), engines, List.of(), null), spec))
        .contains("Every target met; 1 engine, ");
  }
}
