package org.mrip.controller.bench;

import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.mrip.controller.core.CapturingLink;
import org.mrip.engine.Internals;
import org.mrip.engine.Measure;
import org.mrip.proto.Message;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import umontreal.ssj.stat.Tally;

/** One observation, with its checkpoints, beside SSJ's tally and a bare sum. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(ObserveBenchmark.COUNT)
@Fork(1)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class ObserveBenchmark {
  static final int COUNT = 4096;

  private final double[] values = new Random(1).doubles(COUNT).toArray();
  private final Measure measure =
      Internals.open(
              new CapturingLink(
                  new Message.Welcome(0, 1, Map.of(), 1024, Set.of(), false), Integer.MAX_VALUE))
          .measure("x");
  private final Tally tally = new Tally();

  @Benchmark
  public void observe() {
    Measure into = measure;
    for (double value : values) {
      into.observe(value);
    }
  }

  @Benchmark
  public void tally() {
    Tally into = tally;
    for (double value : values) {
      into.add(value);
    }
  }

  @Benchmark
  public double sum() {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }
}
