package org.mrip.proto;

/** Consecutive replications of a terminating run, by index. */
public record Span(long first, long count) {
  public static final Span NONE = new Span(0, 0);

  public long end() {
    return first + count;
  }
}
