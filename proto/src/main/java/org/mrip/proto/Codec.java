package org.mrip.proto;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mrip.proto.wire.Wire;

/** Turns messages into protobuf frames and back. */
public final class Codec {
  private Codec() {}

  public static byte[] encode(Message message) {
    Wire.Frame.Builder frame = Wire.Frame.newBuilder();
    if (message instanceof Message.Checkpoint m) {
      frame.setCheckpoint(toWire(m));
    } else if (message instanceof Message.Ack m) {
      frame.setAck(Wire.Ack.newBuilder().setSequence(m.sequence()));
    } else if (message instanceof Message.Hello m) {
      frame.setHello(
          Wire.Hello.newBuilder()
              .setVersion(m.version())
              .setToken(m.token())
              .setEngine(m.engine())
              .setHost(m.host())
              .setSession(m.session()));
    } else if (message instanceof Message.Welcome m) {
      frame.setWelcome(
          Wire.Welcome.newBuilder()
              .setEngine(m.engine())
              .setSeed(m.seed())
              .putAllParameters(m.parameters())
              .setResolution(m.resolution())
              .addAllMeasures(m.measures())
              .setCycles(m.cycles()));
    } else if (message instanceof Message.Refusal m) {
      frame.setRefusal(Wire.Refusal.newBuilder().setReason(m.reason()));
    } else if (message instanceof Message.Failure m) {
      frame.setFailure(Wire.Failure.newBuilder().setReason(m.reason()).setUsage(m.usage()));
    } else if (message instanceof Message.Stop) {
      frame.setStop(Wire.Stop.getDefaultInstance());
    } else {
      frame.setHeartbeat(Wire.Heartbeat.getDefaultInstance());
    }
    return frame.build().toByteArray();
  }

  /** Reads one frame, or throws if the bytes are not one that this version knows. */
  public static Message decode(ByteBuffer bytes) throws IOException {
    Wire.Frame frame = Wire.Frame.parseFrom(bytes);
    return switch (frame.getBodyCase()) {
      case CHECKPOINT -> fromWire(frame.getCheckpoint());
      case ACK -> new Message.Ack(frame.getAck().getSequence());
      case HELLO -> {
        Wire.Hello m = frame.getHello();
        yield new Message.Hello(
            m.getVersion(), m.getToken(), m.getEngine(), m.getHost(), m.getSession());
      }
      case WELCOME -> {
        Wire.Welcome m = frame.getWelcome();
        yield new Message.Welcome(
            m.getEngine(),
            m.getSeed(),
            Map.copyOf(m.getParametersMap()),
            m.getResolution(),
            Set.copyOf(m.getMeasuresList()),
            m.getCycles());
      }
      case REFUSAL -> new Message.Refusal(frame.getRefusal().getReason());
      case FAILURE ->
          new Message.Failure(frame.getFailure().getReason(), frame.getFailure().getUsage());
      case STOP -> new Message.Stop();
      case HEARTBEAT -> new Message.Heartbeat();
      case BODY_NOT_SET -> throw new InvalidProtocolBufferException("a frame of no known kind");
    };
  }

  private static Wire.Checkpoint toWire(Message.Checkpoint m) {
    Wire.Checkpoint.Builder out =
        Wire.Checkpoint.newBuilder()
            .setSequence(m.sequence())
            .setObservations(m.observations())
            .addAllNewMeasures(m.newMeasures())
            .addAllNewParameters(m.newParameters())
            .setLast(m.last());
    for (Block b : m.blocks()) {
      Wire.Block.Builder block =
          Wire.Block.newBuilder()
              .setMeasure(b.measure())
              .setCount(b.count())
              .setWeight(b.weight())
              .setMean(b.mean())
              .setSquares(b.squares());
      Block.Cycles c = b.cycles();
      if (c != null) {
        block.setCycles(
            Wire.Cycles.newBuilder()
                .setPoints(c.points())
                .setFirstWeight(c.firstWeight())
                .setFirstSum(c.firstSum())
                .setLastWeight(c.lastWeight())
                .setLastSum(c.lastSum()));
      }
      out.addBlocks(block);
    }
    return out.build();
  }

  private static Message.Checkpoint fromWire(Wire.Checkpoint m) throws IOException {
    List<Block> blocks = new ArrayList<>();
    for (Wire.Block b : m.getBlocksList()) {
      Wire.Cycles c = b.getCycles();
      Block block =
          new Block(
              b.getMeasure(),
              b.getCount(),
              b.getWeight(),
              b.getMean(),
              b.getSquares(),
              b.hasCycles()
                  ? new Block.Cycles(
                      c.getPoints(),
                      c.getFirstWeight(),
                      c.getFirstSum(),
                      c.getLastWeight(),
                      c.getLastSum())
                  : null);
      if (!block.isSound()) {
        throw new InvalidProtocolBufferException("a block that no observations could make");
      }
      blocks.add(block);
    }
    return new Message.Checkpoint(
        m.getSequence(),
        m.getObservations(),
        names(m.getNewMeasuresList(), Limits.MEASURES),
        names(m.getNewParametersList(), Limits.PARAMETERS),
        blocks,
        m.getLast());
  }

  private static List<String> names(List<String> names, int most) throws IOException {
    if (names.size() > most || !names.stream().allMatch(Limits::isName)) {
      throw new InvalidProtocolBufferException("names past the protocol's limits");
    }
    return List.copyOf(names);
  }
}
