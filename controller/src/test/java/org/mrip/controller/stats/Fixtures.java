package org.mrip.controller.stats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.mrip.controller.stats.data.Histogram;
import org.mrip.controller.stats.data.RuleConstants;
import org.mrip.controller.stats.data.Sample;
import org.mrip.controller.stats.data.Series;
import org.mrip.controller.stats.interval.Estimator;
import org.mrip.controller.stats.interval.Interval;
import org.mrip.controller.stats.interval.Method;
import org.mrip.controller.text.Values;

/** Fixed series, and the values that {@code reference.py} computed from them. */
public final class Fixtures {
  public static final int LENGTH = 12_800;

  private Fixtures() {}

  /** Returns M/M/1 waiting times at load 0.6. */
  public static double[] waits(long seed, int length, double first) {
    return waits(seed, length, first, 0.6);
  }

  public static double[] waits(long seed, int length, double first, double load) {
    SplittableRandom random = new SplittableRandom(seed);
    return DoubleStream.iterate(
            first,
            wait ->
                Math.max(
                    0,
                    wait
                        - Math.log(1 - random.nextDouble())
                        + Math.log(1 - random.nextDouble()) / load))
        .limit(length)
        .toArray();
  }

  /** Returns a first-order autoregression, driven by sums of 12 uniform numbers. */
  public static double[] autoregression(long seed, int length, double phi) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] x = new double[length];
    for (int t = 1; t < length; t++) {
      x[t] = phi * x[t - 1] - 6;
      for (int i = 0; i < 12; i++) {
        x[t] += random.nextDouble();
      }
    }
    return x;
  }

  /** Returns a sample whose blocks are single observations. */
  public static Sample raw(double[] values) {
    Series series = new Series(values.length);
    Arrays.stream(values).forEach(value -> series.add(1, 1, value, 0, null));
    return Sample.of(List.of(series), 0);
  }

  public static Series series(double[] values) {
    return series(values, i -> values[i] == 0);
  }

  public static Series series(double[] values, IntPredicate regenerates) {
    return series(values, i -> 1, regenerates);
  }

  /** Adds values as an engine does, in blocks that double in size. */
  public static Series series(
      double[] values, IntToDoubleFunction weights, IntPredicate regenerates) {
    Series series = new Series(1024);
    for (int from = 0, size = 1; from < values.length; from += size) {
      size = from == 1024 * size ? 2 * size : size;
      addBlock(series, values, from, Math.min(values.length, from + size), weights, regenerates);
    }
    return series;
  }

  /** Adds a range of values as one block, computed from the definitions of its fields. */
  public static void addBlock(
      Series series,
      double[] values,
      int from,
      int to,
      IntToDoubleFunction weights,
      IntPredicate regenerates) {
    double total = 0;
    double offset = 0;
    for (int i = from; i < to; i++) {
      total += weights.applyAsDouble(i);
      offset += weights.applyAsDouble(i) * (values[i] - values[from]);
    }
    double mean = total > 0 ? values[from] + offset / total : 0;
    double weight = 0;
    double sum = 0;
    double squares = 0;
    Series.Marks marks = null;
    for (int i = from; i < to; i++) {
      if (regenerates.test(i)) {
        marks =
            marks == null
                ? new Series.Marks(1, weight, sum, weight, sum)
                : new Series.Marks(
                    marks.points() + 1, marks.firstWeight(), marks.firstSum(), weight, sum);
      }
      double w = weights.applyAsDouble(i);
      double deviation = values[i] - mean;
      weight += w;
      sum += w * deviation;
      squares += w * deviation * deviation;
    }
    series.add(to - from, total, mean, squares, marks);
  }

  /** Returns the histogram of some values, with keys as {@link Histogram} defines them. */
  public static Histogram histogram(int bits, double... values) {
    Map<Integer, Double> weights = new TreeMap<>();
    for (double value : values) {
      long raw = Double.doubleToLongBits(Math.abs(value));
      int key = 2 * (int) (raw >> (52 - bits)) + (raw << (12 + bits) == 0 ? 0 : 1);
      weights.merge(value < 0 ? -key : key, 1.0, Double::sum);
    }
    return Histogram.of(
        weights.keySet().stream().mapToInt(key -> key).toArray(),
        weights.values().stream().mapToDouble(weight -> weight).toArray());
  }

  /** Makes an estimator from text such as {@code spectral:degree=1}. */
  public static Estimator estimator(String text) {
    String[] parts = text.split("[:,]", -1);
    Map<String, String> settings =
        Arrays.stream(parts)
            .skip(1)
            .map(part -> Values.pair("", part))
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    return Values.choice("", parts[0], Method.class).create(settings);
  }

  /**
   * Gives an estimator growing parts of the engines' values, as a run does, and returns its last
   * interval.
   */
  public static Interval follow(String method, IntPredicate regenerates, double[]... engines) {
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

  public static double[] reference(String name) {
    return rows("reference.csv", name).get(0).stream().mapToDouble(Double::parseDouble).toArray();
  }

  /** Returns the constants of {@code default_rule.py}, which a new fit does not change. */
  public static RuleConstants constants() {
    List<List<String>> rows = rows("default_rule.csv", "constant");
    RuleConstants constants = RuleConstants.FITTED;
    for (RuleConstants.Name name : RuleConstants.Name.values()) {
      List<String> row =
          rows.stream().filter(r -> r.get(0).equals(name.name())).findFirst().orElseThrow();
      constants = constants.with(name, Double.parseDouble(row.get(1)));
    }
    return constants;
  }

  /** Returns the other fields of each row of a data file whose first field is the key. */
  public static List<List<String>> rows(String file, String key) {
    try (InputStream in = Fixtures.class.getResourceAsStream(file)) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.startsWith(key + ";"))
          .map(line -> Arrays.stream(line.split(";", -1)).skip(1).toList())
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
