package org.mrip.controller.stats.data;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All engines' histograms of one measure added up, from which a warm-up is taken away as needed.
 */
public final class HistogramPool {
  /**
   * Histograms wait to be added in bulk until they have this many buckets, or the sum is wanted.
   */
  private static final int BULK = 1 << 16;

  private final int bits;
  private final List<Histogram> waiting = new ArrayList<>();
  private int waitingBuckets;
  private Histogram sum = Histogram.EMPTY;

  /** Makes a pool for histograms with this many bits of mantissa. */
  public HistogramPool(int bits) {
    this.bits = bits;
  }

  public void add(Histogram histogram) {
    waiting.add(histogram);
    waitingBuckets += histogram.size();
    if (waitingBuckets > BULK) {
      settle();
    }
  }

  /** Returns the distribution of what follows the first {@code cut} observations of each series. */
  public Distribution after(List<Series> series, long cut) {
    settle();
    return new Distribution(
        sum,
        Histogram.sum(
            series.stream()
                .flatMap(s -> IntStream.range(0, s.blockAt(cut)).mapToObj(s::histogram))
                .toList()),
        bits);
  }

  private void settle() {
    sum = sum.plus(Histogram.sum(waiting));
    waiting.clear();
    waitingBuckets = 0;
  }

  /** The weights of one histogram, less those of another that is part of it. */
  public record Distribution(Histogram all, Histogram less, int bits) {
    public boolean isEmpty() {
      return !(all.total() > less.total());
    }

    /** Returns the least key at or below which this share of the weight lies. */
    public int key(double share) {
      int low = 0;
      int high = all.size() - 1;
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (below(all.key(middle) + 1) >= share) {
          high = middle;
        } else {
          low = middle + 1;
        }
      }
      return all.key(low);
    }

    /** Returns how much of its bucket lies below a quantile, from 0 to 1. */
    public double part(double share) {
      int key = key(share);
      double within = below(key + 1) - below(key);
      return within > 0 ? Math.min(1, (share - below(key)) / within) : 1;
    }

    public double quantile(double share) {
      return edge(share, 0) + part(share) * (edge(share, 1) - edge(share, 0));
    }

    /** Returns an end of a quantile's bucket: the lower for side 0, and the upper for 1. */
    public double edge(double share, int side) {
      return Histogram.edge(key(share), side, bits);
    }

    private double below(int key) {
      return (all.below(key) - less.below(key)) / (all.total() - less.total());
    }
  }
}
