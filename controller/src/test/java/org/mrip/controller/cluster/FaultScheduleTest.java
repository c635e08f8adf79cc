package org.mrip.controller.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mrip.controller.config.EngineTiming;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.config.Specs;
import org.mrip.controller.core.CapturingLink;
import org.mrip.controller.core.Controller;
import org.mrip.controller.core.ControllerActions;
import org.mrip.controller.core.RunEvent;
import org.mrip.controller.eventloop.Peer;
import org.mrip.controller.runtime.SimulatedRun;
import org.mrip.engine.Internals;
import org.mrip.models.Catalogue;
import org.mrip.models.ReferenceModel;
import org.mrip.proto.Message;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

/**
 * Drives the state machine through seeded schedules of drops, duplicates, reconnections and
 * restarts. Each must give the fault-free lockstep result, digit for digit.
 */
class FaultScheduleTest {
  private static final int ENGINES = 3;
  private static final RunSpec SPEC =
      Specs.of(
          "source=served pace=lockstep engines="
              + ENGINES
              + " resolution=64 seed=12 precision=0.03 method=spectral");

  @Test
  void aThousandSchedulesGiveTheFaultFreeResult() {
    ReferenceModel model = Catalogue.find("lognormal").orElseThrow();
    Result expected = SimulatedRun.run(SPEC, model, EngineTiming.EVEN).result();
    assertThat(expected.status()).isEqualTo(RunStatus.CONVERGED);
    List<List<Message.Checkpoint>> output =
        IntStream.range(0, ENGINES).mapToObj(engine -> record(model, engine)).toList();
    int restarts = 0;
    for (int seed = 0; seed < 1000; seed++) {
      Schedule schedule = new Schedule(new SplittableRandom(seed), output);
      Result result = schedule.run();
      assertThat(result.measures()).as("schedule %d", seed).isEqualTo(expected.measures());
      assertThat(result.engines()).as("schedule %d", seed).isEqualTo(expected.engines());
      restarts += schedule.restarts;
    }
    assertThat(restarts).isGreaterThan(1000);
  }

  private static List<Message.Checkpoint> record(ReferenceModel model, int engine) {
    CapturingLink link = new CapturingLink(SPEC.welcome(engine), 400);
    model.run(Internals.open(link));
    return link.checkpoints();
  }

  private static final class Schedule implements ControllerActions {
    private final SplittableRandom random;
    private final List<List<Message.Checkpoint>> output;
    private final List<RunEvent> journal = new ArrayList<>();
    private final List<Wire> wires = IntStream.range(0, ENGINES).mapToObj(Wire::new).toList();
    private Controller controller;
    int restarts;

    Schedule(SplittableRandom random, List<List<Message.Checkpoint>> output) {
      this.random = random;
      this.output = output;
    }

    Result run() {
      restart();
      while (!controller.isOver()) {
        Wire wire = wires.get(random.nextInt(ENGINES));
        int move = random.nextInt(2000);
        if (move == 0) {
          restarts++;
          // It may die after it has written a round and before any acknowledgement leaves.
          wire.deliver();
          restart();
        } else if (move < 40) {
          wire.reconnect();
        } else if (move < 120 && !wire.up.isEmpty()) {
          wire.up.addFirst(wire.up.element());
        } else if (move < 700 && wire.made - wire.buffer.acknowledged() < 8) {
          wire.send(wire.buffer.add(output.get(wire.engine).get(wire.made++)));
        } else if (move < 1400) {
          wire.deliver();
        } else if (!wire.down.isEmpty()) {
          wire.buffer.acknowledge(wire.down.remove());
        }
      }
      return controller.result();
    }

    private void restart() {
      controller = new Controller(SPEC, () -> 0, this);
      List.copyOf(journal).forEach(controller::replay);
      controller.start(true);
      wires.forEach(Wire::reconnect);
    }

    @Override
    public void record(RunEvent event) {
      journal.add(event);
    }

    @Override
    public void acknowledge(int engine, Message.Ack ack) {
      wires.get(engine).down.add(ack.sequence());
    }

    @Override
    public void launch(int engine) {
      assertThat(engine).isLessThan(ENGINES);
    }

    @Override
    public void warn(String text) {}

    /** One engine's connection, with what is on its way in each direction. */
    private final class Wire implements Peer {
      final int engine;
      final ResendBuffer buffer;
      final Deque<Message.Checkpoint> up = new ArrayDeque<>();
      final Deque<Long> down = new ArrayDeque<>();
      int made;

      Wire(int engine) {
        this.engine = engine;
        buffer = new ResendBuffer(engine);
      }

      void deliver() {
        if (!up.isEmpty()) {
          controller.checkpoint(engine, up.remove());
        }
      }

      void reconnect() {
        up.clear();
        down.clear();
        assertThat(controller.acknowledged(engine)).isGreaterThanOrEqualTo(buffer.acknowledged());
        controller.resendAck(engine);
        buffer.resend(this);
      }

      @Override
      public void send(Message message) {
        up.add((Message.Checkpoint) ((Message.Relay) message).message());
      }

      @Override
      public void close() {}
    }
  }
}
