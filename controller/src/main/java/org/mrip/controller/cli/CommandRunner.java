package org.mrip.controller.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.config.ParameterGrid;
import org.mrip.controller.core.RunProgress;
import org.mrip.controller.eventloop.RunListener;
import org.mrip.controller.eventloop.RunOutcome;
import org.mrip.controller.journal.RunFolder;
import org.mrip.controller.report.ProgressDisplay;
import org.mrip.controller.report.SweepReport;
import org.mrip.controller.report.page.LivePage;
import org.mrip.controller.report.page.RunView;
import org.mrip.controller.report.page.SweepView;
import org.mrip.controller.report.page.View;
import org.mrip.controller.runtime.RunService;
import org.mrip.controller.study.Sweep;

/**
 * Does a run or a sweep with its progress shown, on the terminal and perhaps a live page, and
 * publishes it.
 */
record CommandRunner(ResultPrinter publisher, WebOptions web) {

  /** Returns the exit status. */
  int conduct(RunService sitting, @Nullable RunFolder folder, boolean resume) {
    RunView view = new RunView(sitting.spec(), Invocation.line(sitting.options(), sitting.spec()));
    try (LivePage page = open()) {
      Show show =
          new Show(
              new ProgressDisplay(publisher.area(), sitting.spec(), ""),
              page,
              (progress, warnings, open) -> view.running(progress, warnings, open::contains));
      RunOutcome outcome = sitting.run(folder, resume, show, publisher::invite);
      int status = publisher.publish(outcome, sitting.spec(), view, "", Map.of());
      if (page != null) {
        page.finish(() -> view.ended(outcome, List.of()));
      }
      return status;
    }
  }

  /** Returns the exit status. */
  int conduct(Sweep sweep) {
    String command = Invocation.line(sweep.options(), sweep.spec());
    try (LivePage page = open()) {
      sweep.run(
          publisher.folder(),
          point -> {
            ProgressDisplay display =
                new ProgressDisplay(
                    publisher.area(),
                    sweep.spec(),
                    "point "
                        + (sweep.done().size() + 1)
                        + " of "
                        + sweep.size()
                        + " ("
                        + ParameterGrid.describe(point)
                        + "), ");
            return new Show(
                display,
                page,
                (progress, warnings, open) ->
                    SweepView.of(sweep, command, "Now at " + display.line(progress) + "."));
          });
      SweepReport.warnings(sweep).forEach(publisher.area()::warn);
      Sweep.Point last = sweep.done().get(sweep.done().size() - 1);
      if (last.outcome().result().error() != null) {
        publisher
            .area()
            .say(
                "at "
                    + ParameterGrid.describe(last.parameters())
                    + ": "
                    + last.outcome().result().error());
      }
      publisher.publish(
          () -> SweepReport.table(sweep),
          () -> SweepReport.json(sweep),
          () -> SweepReport.csv(sweep),
          () -> SweepView.of(sweep, command, null));
      if (page != null) {
        page.finish(() -> SweepView.of(sweep, command, null));
      }
      return last.outcome().usageError() ? ExitStatus.USAGE : ExitStatus.of(sweep.status());
    }
  }

  private @Nullable LivePage open() {
    LivePage page = web.open();
    if (page != null) {
      publisher.area().say("watch at " + page.address());
    }
    return page;
  }

  private interface Views {
    View of(RunProgress progress, List<String> warnings, Set<String> open);
  }

  /** Shows a run on the terminal, and on the page if there is one. */
  private static final class Show implements RunListener {
    private final ProgressDisplay display;
    private final @Nullable LivePage page;
    private final Views views;
    private final List<String> warnings = new ArrayList<>();

    Show(ProgressDisplay display, @Nullable LivePage page, Views views) {
      this.display = display;
      this.page = page;
      this.views = views;
    }

    @Override
    public void progress(Supplier<RunProgress> progress) {
      display.progress(progress);
      if (page != null) {
        page.refresh(open -> views.of(progress.get(), List.copyOf(warnings), open));
      }
    }

    @Override
    public void advise(String text) {
      display.advise(text);
      warnings.add(text);
    }

    @Override
    public String describe(RunProgress progress, boolean json) {
      return display.describe(progress, json);
    }
  }
}
