package org.mrip.controller.launch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.mrip.controller.core.EngineExit;
import org.mrip.controller.eventloop.ConnectionHandler;
import org.mrip.controller.eventloop.EngineContext;
import org.mrip.controller.eventloop.Peer;
import org.mrip.proto.Block;
import org.mrip.proto.Limits;
import org.mrip.proto.Message;
import org.mrip.proto.ReplicationValues;
import org.mrip.proto.Span;

/** Connects an outer engine to the run, and renumbers its inner engines' measures by name. */
final class AdapterConnection {
  private final EngineContext context;
  private final int engine;
  private final ConnectionHandler.Receiver receiver;
  private final Map<String, Integer> measureNumbers = new HashMap<>();
  private final List<String> newMeasures = new ArrayList<>();
  private final Set<String> parameters = new HashSet<>();
  private final List<String> newParameters = new ArrayList<>();
  private long sequence;

  /** Connects. The listener receives Ack and Stop messages, on any thread. */
  AdapterConnection(EngineContext context, int engine, Consumer<Message> listener) {
    this.context = context;
    this.engine = engine;
    receiver =
        context.open(
            new Message.Hello(Limits.VERSION, "", engine, "", 0),
            new Peer() {
              @Override
              public void send(Message message) {
                if (!(message instanceof Message.Welcome)) {
                  listener.accept(message instanceof Message.Ack ? message : new Message.Stop());
                }
              }

              @Override
              public void close() {
                listener.accept(new Message.Stop());
              }
            });
  }

  int measureNumber(String measure) {
    return measureNumbers.computeIfAbsent(
        measure,
        key -> {
          newMeasures.add(key);
          return measureNumbers.size();
        });
  }

  void markParametersRead(List<String> names) {
    names.stream().filter(parameters::add).forEach(newParameters::add);
  }

  /** Sends a checkpoint, and returns its sequence number. */
  long send(long observations, List<Block> blocks, boolean last, Span replications) {
    // Each inner engine keeps to the limits on values, but together they may not.
    boolean fit = ReplicationValues.fit(replications, blocks.size());
    receiver.receive(
        new Message.Checkpoint(
            ++sequence,
            observations,
            List.copyOf(newMeasures),
            List.copyOf(newParameters),
            fit ? blocks : blocks.stream().map(block -> block.withValues(null)).toList(),
            last,
            replications));
    newMeasures.clear();
    newParameters.clear();
    return sequence;
  }

  void end(EngineExit exit) {
    receiver.closed();
    context.ended(engine, exit);
  }
}
