package org.mrip.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mrip.proto.Block;
import org.mrip.proto.Link;
import org.mrip.proto.Message;

/** A link that keeps what an engine sends. */
final class RecordingLink implements Link {
  final List<Message.Checkpoint> checkpoints = new ArrayList<>();
  final List<Message.Failure> failures = new ArrayList<>();
  Runnable stop = () -> {};
  private final Message.Welcome welcome;

  RecordingLink(Map<String, String> parameters) {
    welcome = new Message.Welcome(2, 7, parameters, 64, Set.of(), true);
  }

  RecordingLink() {
    this(Map.of());
  }

  List<Block> blocks() {
    return checkpoints.stream().flatMap(checkpoint -> checkpoint.blocks().stream()).toList();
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
  }

  @Override
  public void fail(Message.Failure failure) {
    failures.add(failure);
  }

  @Override
  public void close() {}
}
