package org.mrip.controller.stats.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrip.controller.stats.Fixtures;

class SeriesTest {
  /** The expected blocks are computed in two passes over the raw values. */
  @Test
  void mergedBlocksEqualBlocksComputedDirectly() {
    double[] x = Fixtures.waits(1, 51, 3);
    // Of the first pairs of blocks, one, the other or both have no weight, or no marks.
    IntToDoubleFunction weights = i -> i < 3 || (i >= 9 && i < 18) ? 0 : 0.5 + x[i];
    IntPredicate regenerates = i -> i % 3 != 0 && (i < 21 || i >= 33);
    Series merged = new Series(16);
    for (int from = 0; from < x.length; from += 3) {
      Fixtures.addBlock(merged, x, from, from + 3, weights, regenerates);
      merged.attach(Fixtures.histogram(4, x[from], x[from + 1], x[from + 2]));
    }
    Series direct = new Series(16);
    for (int from = 0; from < x.length; from += 6) {
      Fixtures.addBlock(direct, x, from, Math.min(x.length, from + 6), weights, regenerates);
    }
    assertThat(merged.observations()).isEqualTo(51);
    assertThat(merged.size()).isEqualTo(9);
    for (int i = 0; i < 9; i++) {
      assertThat(fields(merged, i)).containsExactly(fields(direct, i), within(1e-10));
      assertThat(merged.histogram(i).total()).isEqualTo(i < 8 ? 6 : 3);
    }
    merged.add(1, 1, 0, 0, null);
    assertThat(merged.histogram(9).total()).as("a reused slot's histogram").isZero();
  }

  private static double[] fields(Series s, int i) {
    Series.Marks marks = s.marks(i) == null ? new Series.Marks(0, 0, 0, 0, 0) : s.marks(i);
    return new double[] {
      (double) s.count(i),
      s.weight(i),
      s.mean(i),
      s.squares(i),
      (double) marks.points(),
      marks.firstWeight(),
      marks.firstSum(),
      marks.lastWeight(),
      marks.lastSum()
    };
  }

  @ParameterizedTest
  @CsvSource({"0,0", "1,1", "4,1", "5,2", "6,2", "7,2"})
  void aCutIsRoundedUpToABlock(long position, int block) {
    Series series = new Series(2);
    series.add(4, 4, 0, 0, null);
    series.add(2, 2, 0, 0, null);
    assertThat(series.blockAt(position)).isEqualTo(block);
  }

  @Test
  void aDerivedSeriesKnowsItsSource() {
    Series source = Fixtures.series(new double[] {1, 2, 6});
    Series shares = Series.sharesOf(source);
    IntStream.range(0, 3).forEach(i -> shares.add(1, 1, 0.5, 0, null));
    assertThat(shares.holdsShares()).isTrue();
    assertThat(source.holdsShares()).isFalse();
    assertThat(Sample.of(List.of(shares), 1).sources())
        .extracting(Sample::mean)
        .containsExactly(4.0);
  }
}
