package org.mrip.models;

/**
 * A test process and the precision to ask of it, both chosen at random from the process's number.
 *
 * <p>The ideal run is the number of observations that the precision needs if the variance constant
 * is known and there is no warm-up: 1.96² × variance constant / (precision × mean)².
 *
 * @param precision the relative half-width at 95% for which the ideal run has 30 to 200 times the
 *     slowest time scale, or 5,000 observations if that is more
 */
public record DrawnProcess(Family family, TestProcess process, double precision) {
  private static final double Z_95 = 1.959963984540054;
  private static final double MIN_IDEAL_RUN = 5000;

  /** A process whose precision would be looser than this is drawn again. */
  private static final double MAX_PRECISION = 0.4;

  /** The kinds of process. A process's number, modulo their count, chooses one. */
  public enum Family {
    AUTOREGRESSIONS,
    MARKOV_CHAIN,
    MODULATED_NOISE,
    BIRTH_DEATH,
    QUEUE;

    TestProcess draw(double timeScale, Draws draws) {
      return switch (this) {
        case AUTOREGRESSIONS -> new AutoregressionSum(timeScale, draws);
        case MARKOV_CHAIN -> new MarkovChain(timeScale, false, draws);
        case MODULATED_NOISE -> new MarkovChain(timeScale, true, draws);
        case BIRTH_DEATH -> new BirthDeath(timeScale, draws);
        case QUEUE -> new PoissonQueue(timeScale, draws);
      };
    }
  }

  /** Returns the process with this number. Reordering any random choice would change them all. */
  public static DrawnProcess of(long number) {
    Family family = Family.values()[Math.floorMod(number, Family.values().length)];
    Draws draws = new Draws(number);
    double timeScale = draws.logUniform(5, 5000);
    while (true) {
      TestProcess process = family.draw(timeScale, draws);
      double idealRun = Math.max(MIN_IDEAL_RUN, draws.logUniform(30, 200) * process.timeScale());
      double precision =
          Z_95 * Math.sqrt(process.varianceConstant() / idealRun) / Math.abs(process.mean());
      if (precision <= MAX_PRECISION) {
        return new DrawnProcess(family, process, precision);
      }
    }
  }
}
