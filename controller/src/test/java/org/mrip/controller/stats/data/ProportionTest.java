package org.mrip.controller.stats.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ProportionTest {
  /** From SciPy: binomtest(1900, 2000).proportion_ci(). */
  @Test
  void theIntervalIsClopperAndPearsons() {
    assertThat(new Proportion(1900, 2000).lower()).isCloseTo(0.9395182779, within(1e-8));
    assertThat(new Proportion(1900, 2000).upper()).isCloseTo(0.9591357323, within(1e-8));
    assertThat(new Proportion(1900, 2000).halfWidth()).isCloseTo(0.0104817221, within(1e-8));
    assertThat(new Proportion(100, 2000).halfWidth()).isCloseTo(0.0104817221, within(1e-8));
    assertThat(new Proportion(10, 10).upper()).isEqualTo(1);
  }
}
