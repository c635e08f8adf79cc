package org.mrip.controller.analysis;

/**
 * The default warm-up: the longer of two cuts.
 *
 * <p>A start that is plain to see is cut at 1.5 times the MSER point, but only if MSER halves its
 * score there; on skewed data a smaller gain is usually an honest excursion. A start too faint to
 * see still biases every engine alike, so a few memories of the process are always cut: more with
 * many engines, since the interval narrows with their number and the bias does not.
 */
final class AutoWarmup implements Warmup {
  private static final double CLEAR_GAIN = 0.5;
  private static final double MARGIN = 1.5;

  /**
   * Bias fades exponentially, so the memories to cut grow with the logarithm of the engine count.
   */
  private static final double MEMORIES_PER_LOG = 0.4;

  /** A run that would lose more than this to its memory is one that the guard rejects anyway. */
  private static final double GREATEST_SHARE = 0.25;

  @Override
  public long cut(Sample whole) {
    Profile profile = Profile.of(whole.series());
    Mser.Minimum minimum = Mser.minimum(profile);
    long visible = minimum.gain() < CLEAR_GAIN ? (long) Math.ceil(MARGIN * minimum.point()) : 0;
    if (visible > profile.size() / 2) {
      return NOT_OVER;
    }
    long cut = visible * profile.step();
    Sample rest = whole.after(cut);
    if (rest.mostBatches() < Spread.FEWEST_BATCHES || !(rest.variance() > 0)) {
      return cut;
    }
    double length = rest.typicalLength();
    double memories = 1 + MEMORIES_PER_LOG * StrictMath.log((double) rest.count() / length);
    return Math.max(
        cut, (long) Math.min(memories * rest.spread().memory(), GREATEST_SHARE * length));
  }
}
