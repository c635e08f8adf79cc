package org.mrip.controller.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mrip.proto.Link;
import org.mrip.proto.Message;

/** A link that keeps an engine's checkpoints, and stops it after so many. */
public final class CapturingLink implements Link {
  private final Message.Welcome welcome;
  private final int most;
  private final List<Message.Checkpoint> checkpoints = new ArrayList<>();
  private Runnable stop;

  public CapturingLink(Message.Welcome welcome, int most) {
    this.welcome = welcome;
    this.most = most;
  }

  public CapturingLink() {
    this(new Message.Welcome(0, 0, Map.of(), 64, Set.of(), false), Integer.MAX_VALUE);
  }

  public List<Message.Checkpoint> checkpoints() {
    return checkpoints;
  }

  @Override
  public Message.Welcome welcome() {
    return welcome;
  }

  @Override
  public void onStop(Runnable action) {
    stop = action;
  }

  @Override
  public void send(Message.Checkpoint checkpoint) {
    checkpoints.add(checkpoint);
    if (checkpoints.size() == most) {
      stop.run();
    }
  }

  @Override
  public void fail(Message.Failure failure) {}

  @Override
  public void close() {}
}
