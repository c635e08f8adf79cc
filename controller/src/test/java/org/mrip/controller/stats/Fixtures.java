package org.mrip.controller.stats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.stats.interval.Estimator;
import org.mrip.controller.stats.interval.Interval;
import org.mrip.controller.stats.interval.Method;
import org.mrip.controller.text.Values;

/** Fixed series, and the values that {@code reference.py} computed from them. */
final class Fixtures {
  static final int LENGTH = 12_800;

  private Fixtures() {}

  /** Returns M/M/1 waiting times at load 0.6. */
  static double[] waits(long seed, int length, double first) {
    SplittableRandom random = new SplittableRandom(seed);
    return DoubleStream.iterate(
            first,
            wait ->
                Math.max(
                    0,
                    wait
                        - Math.log(1 - random.nextDouble())
                        + Math.log(1 - random.nextDouble()) / 0.6))
        .limit(length)
        .toArray();
  }

  /** Returns an autoregression with φ = 0.97, driven by sums of 12 uniform numbers. */
  static double[] autoregression(long seed, int length) {
    SplittableRandom random = new SplittableRandom(seed);
    return DoubleStream.iterate(
            0, x -> 0.97 * x + DoubleStream.generate(random::nextDouble).limit(12).sum() - 6)
        .limit(length)
        .toArray();
  }

  /** Returns a sample whose blocks are single observations. */
  static Sample raw(double[] values) {
    Series series = new Series(values.length);
    Arrays.stream(values).forEach(value -> series.add(1, 1, value, 0, null));
    return Sample.of(List.of(series), 0);
  }

  static Series series(double[] values) {
    return series(values, i -> values[i] == 0);
  }

  /** Adds values as an engine does, in blocks that double. */
  static Series series(double[] values, java.util.function.IntPredicate regenerates) {
    Series series = new Series(1024);
    for (int from = 0, size = 1; from < values.length; from += size) {
      size = from == 1024 * size ? 2 * size : size;
      int to = Math.min(values.length, from + size);
      int start = from;
      double mean = Arrays.stream(values, from, to).average().orElseThrow();
      int[] points = IntStream.range(from, to).filter(regenerates).toArray();
      IntToDoubleFunction sumTo = end -> Arrays.stream(values, start, end).map(x -> x - mean).sum();
      int last = points.length - 1;
      series.add(
          to - from,
          to - from,
          mean,
          Arrays.stream(values, from, to).map(x -> (x - mean) * (x - mean)).sum(),
          last < 0
              ? null
              : new Series.Marks(
                  points.length,
                  points[0] - from,
                  sumTo.applyAsDouble(points[0]),
                  points[last] - from,
                  sumTo.applyAsDouble(points[last])));
    }
    return series;
  }

  /** Makes an estimator from text such as {@code spectral:degree=1}. */
  static Estimator estimator(String text) {
    String[] parts = text.split("[:,]", -1);
    Map<String, String> settings =
        Arrays.stream(parts)
            .skip(1)
            .map(part -> Values.pair("", part))
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    return Values.choice("", parts[0], Method.class).create(settings);
  }

  /**
   * Shows an estimator ever more of the engines' values, as a run does, and returns its last
   * interval.
   */
  static Interval follow(
      String method, java.util.function.IntPredicate regenerates, double[]... engines) {
    Estimator estimator = estimator(method);
    Interval interval = null;
    for (int part = 1; part <= 16; part++) {
      int share = part;
      interval =
          estimator.estimate(
              Sample.of(
                  Arrays.stream(engines)
                      .map(x -> series(Arrays.copyOf(x, x.length * share / 16), regenerates))
                      .toList(),
                  0),
              0.95);
    }
    return interval;
  }

  static double[] reference(String name) {
    try (InputStream in = Fixtures.class.getResourceAsStream("reference.csv")) {
      String row =
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .filter(line -> line.startsWith(name + ";"))
              .findFirst()
              .orElseThrow();
      return Arrays.stream(row.split(";", -1)).skip(1).mapToDouble(Double::parseDouble).toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
