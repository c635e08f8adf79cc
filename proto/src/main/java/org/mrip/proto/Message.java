package org.mrip.proto;

import java.util.List;
import java.util.Map;
import java.util.Set;

/** One frame of the protocol. {@code mrip.proto} describes each field. */
public sealed interface Message {

  record Hello(int version, String token, int engine, String host, long session)
      implements Message {
    /** Leaves the token out, so that it cannot reach a log. */
    @Override
    public String toString() {
      return "Hello[engine=" + engine + ", host=" + host + "]";
    }
  }

  record Welcome(
      int engine,
      long seed,
      Map<String, String> parameters,
      int resolution,
      Set<String> measures,
      boolean cycles)
      implements Message {
    public boolean wants(String measure) {
      return measures.isEmpty() || measures.contains(measure);
    }
  }

  record Refusal(String reason) implements Message {}

  record Checkpoint(
      long sequence,
      long observations,
      List<String> newMeasures,
      List<String> newParameters,
      List<Block> blocks,
      boolean last)
      implements Message {}

  record Ack(long sequence) implements Message {}

  record Stop() implements Message {}

  record Failure(String reason, boolean usage) implements Message {}

  record Heartbeat() implements Message {}
}
