package org.mrip.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.junit.jupiter.api.Test;

/** The expected positions come from Commons RNG's own jumps. */
class StreamsTest {
  @Property(tries = 30, seed = "2")
  void powersOfXAreRepeatedJumps(
      @ForAll long seed,
      @ForAll @IntRange(max = 300) int longJumps,
      @ForAll @IntRange(max = 300) int jumps) {
    XoShiRo256PlusPlus expected = new XoShiRo256PlusPlus(Streams.origin(seed));
    IntStream.range(0, longJumps).forEach(i -> expected.longJump());
    IntStream.range(0, jumps).forEach(i -> expected.jump());

    long[] state =
        Streams.apply(
            Streams.power(jumps, 128),
            Streams.apply(Streams.power(longJumps, 192), Streams.origin(seed)));
    RandomStream stream = new RandomStream(state);
    for (int i = 0; i < 8; i++) {
      assertThat(stream.nextLong()).isEqualTo(expected.nextLong());
    }
  }

  @Test
  void theLastStreamOfAnEngineEndsWhereTheNextEngineStarts() {
    long[] last = Streams.apply(Streams.power(-1, 128), Streams.origin(5));
    assertThat(Streams.apply(Streams.power(1, 128), last))
        .isEqualTo(Streams.apply(Streams.power(1, 192), Streams.origin(5)));
  }

  @Test
  void namesAreHashedByFnv1a() {
    assertThat(Streams.hash("foobar"))
        .isEqualTo(0x85944171f73967e8L); // FNV's published test vector.
  }

  @Test
  void aStreamDoesNotDependOnTheOthers() {
    Engine one = new Engine(new RecordingLink());
    Engine other = new Engine(new RecordingLink());
    long services = other.random("services").nextLong();
    assertThat(one.random("arrivals").nextLong())
        .isEqualTo(other.random("arrivals").nextLong())
        .isNotEqualTo(services);
  }
}
