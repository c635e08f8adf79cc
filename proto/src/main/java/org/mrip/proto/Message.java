package org.mrip.proto;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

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
    public Welcome to(int other) {
      return new Welcome(other, seed, parameters, resolution, measures, cycles);
    }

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
      implements Message {
    public Checkpoint alsoReading(Set<String> parameters) {
      return new Checkpoint(
          sequence,
          observations,
          newMeasures,
          Stream.concat(newParameters.stream(), parameters.stream()).distinct().toList(),
          blocks,
          last);
    }
  }

  record Ack(long sequence) implements Message {}

  record Stop() implements Message {}

  record Failure(String reason, boolean usage) implements Message {}

  record Heartbeat() implements Message {}

  /** A checkpoint, acknowledgement or stop of one engine, on its host's connection. */
  record Relay(int engine, Message message) implements Message {}

  record Offer(
      int slots, String simulator, Map<String, String> parameters, Map<Integer, Long> engines)
      implements Message {}

  record Job(Welcome welcome, List<String> options, double giveUpSeconds) implements Message {}

  record Launch(int engine) implements Message {}

  record Report(int engine, Kind kind, String text) implements Message {
    public enum Kind {
      JOINED,
      FINISHED,
      CRASHED,
      VANISHED,
      NOTE,
      LOG
    }
  }

  record Order(Kind kind, int engines) implements Message {
    public enum Kind {
      STATUS,
      STATUS_JSON,
      ADD,
      STOP
    }
  }

  record Answer(String text) implements Message {}
}
