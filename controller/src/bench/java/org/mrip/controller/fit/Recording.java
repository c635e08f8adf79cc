package org.mrip.controller.fit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mrip.controller.config.Specs;
import org.mrip.controller.stats.data.RuleConstants;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.stats.interval.AutoEstimator;
import org.mrip.controller.stats.interval.Interval;
import org.mrip.controller.stats.stopping.Assessment;
import org.mrip.controller.stats.stopping.CheckSchedule;
import org.mrip.controller.stats.stopping.Guard;
import org.mrip.controller.stats.stopping.StoppingRule;
import org.mrip.controller.stats.stopping.Target;
import org.mrip.controller.stats.warmup.AutoWarmup;
import org.mrip.controller.study.CoverageStudy;
import org.mrip.engine.Internals;
import org.mrip.models.Catalogue;
import org.mrip.proto.Block;
import org.mrip.proto.Link;
import org.mrip.proto.Message;

/**
 * The blocks of many runs of one model on some engines, simulated once so that any number of rules
 * can be replayed on them. A file keeps them from one start of the fitting to the next.
 */
final class Recording {
  /** Checkpoints are this factor apart, so a run can end only at such a step. */
  private static final double CHECKPOINT_GROWTH = 1.025;

  private final Cell cell;
  private final int key;
  private final int resolution;
  private final int blocks;

  /**
   * Each block's mean less the true mean, and its sum of squares: by run, then block, then engine.
   */
  private final float[] data;

  /** What one replayed run gave. One that outlasts the recording is judged at its end. */
  record Replay(boolean covers, long observations) {}

  Recording(Cell cell, Path folder) {
    this.cell = cell;
    key = cell.toString().hashCode();
    // Half of a run's own resolution changes little, and halves the time of a replay.
    resolution = Specs.of("engines=" + cell.engines()).resolution() / 2;
    int count = 0;
    for (long length = 0; length * cell.engines() < cell.horizon(); count++) {
      length += blockSize(length);
    }
    blocks = count;
    data = new float[2 * cell.runs() * blocks * cell.engines()];
    Path file = folder.resolve(Integer.toHexString(key));
    try {
      if (Files.exists(file)) {
        ByteBuffer.wrap(Files.readAllBytes(file)).asFloatBuffer().get(data);
      } else {
        IntStream.range(0, cell.runs() * cell.engines())
            .forEach(i -> simulate(i / cell.engines(), i % cell.engines()));
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * data.length);
        bytes.asFloatBuffer().put(data);
        Files.write(file, bytes.array());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Cell cell() {
    return cell;
  }

  /**
   * Applies the default rule to one run, at the checks that a controller in lockstep would make.
   */
  Replay replay(int run, RuleConstants constants) {
    StoppingRule rule =
        new StoppingRule(
                new AutoWarmup(),
                new AutoEstimator(),
                new Guard(Guard.DEFAULT_MIN_OBSERVATIONS),
                false)
            .with(constants);
    List<Series> series =
        Stream.generate(() -> new Series(resolution)).limit(cell.engines()).toList();
    Target target = new Target(cell.precision(), 0);
    double nextCheck = Guard.DEFAULT_MIN_OBSERVATIONS;
    long length = 0;
    int at = 2 * run * blocks * cell.engines();
    for (int block = 1; ; block++) {
      long size = blockSize(length);
      for (Series each : series) {
        each.add(size, (double) size, cell.mean() + data[at++], data[at++], null);
      }
      length += size;
      long count = length * cell.engines();
      if ((double) count < nextCheck && block < blocks) {
        continue;
      }
      Assessment assessment = rule.assess(series, 0.95, target, false);
      double remaining = Double.NaN;
      if (assessment instanceof Assessment.Valid valid) {
        Interval interval = valid.interval();
        boolean stops = valid.mayStop() && target.isMetBy(interval);
        if (stops || block == blocks) {
          return new Replay(
              interval.lower() <= cell.mean() && cell.mean() <= interval.upper(), count);
        }
        remaining =
            interval.requiredSize(target.halfWidth(interval.estimate())) - (double) interval.used();
      } else if (block == blocks) {
        return new Replay(false, count);
      }
      nextCheck =
          Math.max(
              CHECKPOINT_GROWTH * (double) count, CheckSchedule.next(count, assessment, remaining));
    }
  }

  private long blockSize(long start) {
    return Math.max(1, 2 * Long.highestOneBit(start / resolution));
  }

  private void simulate(int run, int engine) {
    Message.Welcome welcome =
        new Message.Welcome(
            engine,
            CoverageStudy.seed(key, run),
            cell.parameters(),
            resolution,
            Set.of(cell.measure()),
            false);
    Catalogue.find(cell.model())
        .orElseThrow()
        .run(
            Internals.open(
                new Link() {
                  private int block;
                  private Runnable stop = () -> {};

                  @Override
                  public Message.Welcome welcome() {
                    return welcome;
                  }

                  @Override
                  public void onStop(Runnable action) {
                    stop = action;
                  }

                  @Override
                  public void send(Message.Checkpoint checkpoint) {
                    for (Block each : checkpoint.blocks()) {
                      if (block == blocks) {
                        stop.run();
                        return;
                      }
                      int at = 2 * ((run * blocks + block++) * cell.engines() + engine);
                      data[at] = (float) (each.mean() - cell.mean());
                      data[at + 1] = (float) each.squares();
                    }
                  }

                  @Override
                  public void fail(Message.Failure failure) {
                    throw new IllegalStateException(failure.reason());
                  }

                  @Override
                  public void close() {}
                }));
  }
}
