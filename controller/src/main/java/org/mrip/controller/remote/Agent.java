package org.mrip.controller.remote;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.live.Fleet;
import org.mrip.controller.live.Gate;
import org.mrip.controller.live.Peer;
import org.mrip.controller.live.Site;
import org.mrip.controller.live.Switchboard;
import org.mrip.controller.live.Threads;
import org.mrip.controller.net.Dialler;
import org.mrip.controller.run.Ending;
import org.mrip.controller.text.BadInput;
import org.mrip.controller.text.Figures;
import org.mrip.proto.Message;

/**
 * Runs engines on this machine for a controller elsewhere, and carries their frames on one
 * connection. If that is cut it dials again, until the job's time to give up; its engines wait
 * meanwhile.
 */
public final class Agent {
  private static final double REDIAL_SECONDS = 0.5;

  /** Makes the fleet, once the job is known. It may throw {@link BadInput}. */
  public interface Fleets {
    Fleet make(Message.Job job, Site site);
  }

  private final Dialler dialler;
  private final Message.Offer offer;
  private final Consumer<String> messages;
  private final Switchboard board = new Switchboard(new Core());
  private final Map<Integer, Backlog> engines = new TreeMap<>();
  private final List<Message> failures = new ArrayList<>();
  private final Deque<Message> early = new ArrayDeque<>();
  private volatile Message.@Nullable Job job;
  private @Nullable Fleet fleet;

  /** The connection, and whether the controller has answered the offer on it. */
  private @Nullable Peer peer;

  private boolean admitted;
  private boolean dialling;
  private double cutAt;
  private double nextDial;
  private boolean over;
  private boolean refused;
  private @Nullable String trouble;

  /**
   * Makes an agent that offers this, and tells the user of its connection through {@code messages}.
   */
  public Agent(Dialler dialler, Message.Offer offer, Consumer<String> messages) {
    this.dialler = dialler;
    this.offer = offer;
    this.messages = messages;
  }

  /**
   * Serves until the run ends. Returns why it ended early, or null. Throws {@link BadInput} if it
   * is refused.
   */
  public @Nullable String run(Fleets fleets) throws IOException {
    dialler.dial(this::line);
    board.serveUntil(() -> job != null || over);
    Message.Job given = job;
    try {
      if (given != null) {
        Fleet made = fleets.make(given, board);
        board.run(
            made,
            () -> {
              fleet = made;
              early.forEach(this::obey);
            });
      }
    } catch (BadInput e) {
      trouble = e.getMessage();
      refused = true;
    }
    if (trouble != null) {
      send(new Message.Refusal(trouble));
    }
    if (refused) {
      throw new BadInput(String.valueOf(trouble));
    }
    return trouble;
  }

  /** Leaves the run. Thread-safe. */
  public void quit(String why) {
    board.post(() -> stop(why));
  }

  private Gate.Line line(Peer opened) {
    board.post(() -> connected(opened));
    return new Gate.Line() {
      @Override
      public void receive(Message message) {
        board.post(() -> take(opened, message));
      }

      @Override
      public void closed() {
        board.post(() -> cut(opened));
      }
    };
  }

  private void connected(Peer opened) {
    peer = opened;
    dialling = false;
    Map<Integer, Long> has = new HashMap<>();
    engines.forEach((engine, backlog) -> has.put(engine, backlog.acknowledged()));
    opened.send(new Message.Offer(offer.slots(), offer.simulator(), offer.parameters(), has));
  }

  private void cut(Peer closed) {
    if (!closed.equals(peer)) {
      return;
    }
    peer = null;
    if (job == null) {
      stop("the controller closed the connection; check the join line");
    } else if (admitted && !over) {
      cutAt = board.now();
      messages.accept(
          "lost the controller; trying again for " + Figures.duration(job.giveUpSeconds()));
    }
    admitted = false;
  }

  private void take(Peer from, Message message) {
    if (message instanceof Message.Refusal refusal) {
      refused = !over;
      stop("the controller refused: " + refusal.reason());
    } else if (message instanceof Message.Job given) {
      messages.accept(job == null ? "joined the run" : "joined the run again");
      job = given;
      admitted = true;
      engines.values().forEach(backlog -> backlog.resend(from));
      failures.forEach(from::send);
    } else if (fleet == null) {
      early.add(message);
    } else {
      obey(message);
    }
  }

  private void obey(Message message) {
    if (message instanceof Message.Stop) {
      over = true;
    } else if (message instanceof Message.Launch launch
        && !over
        && engines.putIfAbsent(launch.engine(), new Backlog(launch.engine())) == null) {
      requireNonNull(fleet).launch(launch.engine());
    } else if (message instanceof Message.Relay relay && engines.containsKey(relay.engine())) {
      if (relay.message() instanceof Message.Ack ack) {
        backlog(relay.engine()).acknowledge(ack.sequence());
      }
      board.send(relay.engine(), relay.message());
    }
  }

  private Backlog backlog(int engine) {
    return requireNonNull(engines.get(engine));
  }

  private void send(Message message) {
    if (peer != null && admitted) {
      peer.send(message);
    }
  }

  private void stop(String why) {
    if (!over) {
      over = true;
      trouble = why;
    }
  }

  private void redial() {
    dialling = true;
    Threads.start(
        "mrip-dial",
        () -> {
          try {
            dialler.dial(this::line);
          } catch (IOException e) {
            board.post(() -> dialling = false);
          }
        });
  }

  private final class Core implements Switchboard.Core {
    @Override
    public Message.Welcome welcome(int engine) {
      return requireNonNull(job).welcome().to(engine);
    }

    @Override
    public boolean expects(int engine) {
      return engines.containsKey(engine) && !backlog(engine).hasEnded();
    }

    @Override
    public void joined(int engine) {
      send(backlog(engine).join());
    }

    @Override
    public void checkpoint(int engine, Message.Checkpoint checkpoint) {
      send(backlog(engine).add(checkpoint));
    }

    @Override
    public void ended(int engine, Ending ending) {
      if (trouble == null) {
        send(backlog(engine).end(ending));
      }
    }

    @Override
    public void fail(String reason, boolean usage, @Nullable Throwable cause) {
      failures.add(new Message.Failure(reason, usage));
      send(new Message.Failure(reason, usage));
      messages.accept(reason);
    }

    @Override
    public void cannotStart(String reason) {
      stop(reason);
    }

    @Override
    public void note(String text) {
      send(new Message.Report(0, Message.Report.Kind.NOTE, text));
    }

    @Override
    public void log(int engine, String text) {
      send(new Message.Report(engine, Message.Report.Kind.LOG, text));
    }

    @Override
    public void tick() {
      Message.Job given = job;
      if (given == null || admitted) {
        return;
      }
      if (board.now() - cutAt > given.giveUpSeconds()) {
        stop("gave up on the controller after " + Figures.duration(given.giveUpSeconds()));
      } else if (peer == null && !dialling && board.now() >= nextDial) {
        nextDial = board.now() + REDIAL_SECONDS;
        redial();
      }
    }

    @Override
    public void interrupt() {
      stop("it was interrupted");
    }

    @Override
    public boolean isOver() {
      return over;
    }
  }
}
