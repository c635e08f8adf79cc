package org.mrip.controller.cluster;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mrip.controller.config.Network;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.core.Controller;
import org.mrip.controller.core.EngineExit;
import org.mrip.controller.eventloop.ConnectionHandler;
import org.mrip.controller.eventloop.EventQueue;
import org.mrip.controller.eventloop.Peer;
import org.mrip.controller.eventloop.RemoteEngines;
import org.mrip.controller.eventloop.RunLog;
import org.mrip.controller.eventloop.RunLoop;
import org.mrip.controller.eventloop.Threads;
import org.mrip.controller.text.Figures;
import org.mrip.controller.text.Values;
import org.mrip.proto.Message;

/**
 * The hosts of a run: it admits them, gives them engines, and takes their engines' news to the
 * controller. A host that comes back says what it has, and sends again what is unacknowledged, so a
 * cut connection or a restarted controller loses and doubles nothing.
 */
public final class HostPool implements ConnectionHandler, RemoteEngines {
  /** How long hosts get to stop their engines and say goodbye. */
  private static final double PARTING_SECONDS = 8;

  private final RunSpec spec;
  private final Network network;
  private final RunLog log;
  private final Controller controller;
  private final EventQueue queue;
  private final BiConsumer<Integer, String> logs;
  private final JoinPolicy policy;
  private final RemoteCommandHandler orders;
  private final Map<Long, HostState> hosts = new LinkedHashMap<>();
  private final Map<Integer, HostState> owners = new HashMap<>();
  private final Deque<Integer> unplaced = new ArrayDeque<>();
  private final Set<String> namesSeen = ConcurrentHashMap.newKeySet();
  private final AtomicInteger sources = new AtomicInteger();
  private final HostState before = new HostState("its host", 0);

  private volatile BiConsumer<String, Integer> onLoss = (name, slots) -> {};

  /** Makes a pool with no hosts. If the first host decides the simulator, the listener is told. */
  public HostPool(RunSpec spec, RunLoop loop, Consumer<String> onSimulatorChosen) {
    this.spec = spec;
    network = spec.network();
    controller = loop.controller();
    queue = loop.queue();
    log = queue.runLog();
    logs = loop::saveOutput;
    policy = new JoinPolicy(spec, onSimulatorChosen);
    orders = new RemoteCommandHandler(controller, spec, this::grow);
  }

  RunLog log() {
    return log;
  }

  /** Whether a host of this name has ever joined; any host, for the empty name. Thread-safe. */
  public boolean hasSeen(String name) {
    return name.isEmpty() ? !namesSeen.isEmpty() : namesSeen.contains(name);
  }

  /** Registers who is told the name and the slots of a host that is lost while the run goes on. */
  public void onLoss(BiConsumer<String, Integer> listener) {
    onLoss = listener;
  }

  /**
   * Gives up the hosts of this name now, since their launcher knows that they are gone.
   * Thread-safe.
   */
  public void drop(String name, String why) {
    drop(host -> host.name.equals(name), why);
  }

  /** Does the same for the hosts that have no connection, when their names are not known. */
  public void dropUnreachable(String why) {
    drop(host -> host.peer == null, why);
  }

  /** Says that this many more sources, such as ssh sessions, may bring hosts. Thread-safe. */
  public void expect(int more) {
    sources.addAndGet(more);
  }

  /**
   * Says that a source has ended, and its slots will not come. If it was the last hope, the run
   * ends. Thread-safe.
   */
  public void forgo(int slots, String why) {
    queue.post(
        () -> {
          if (sources.decrementAndGet() == 0 && hosts.isEmpty()) {
            controller.abort(why);
          } else {
            controller.note(why);
            for (int i = 0; i < slots && !unplaced.isEmpty(); i++) {
              controller.ended(
                  unplaced.removeLast(), new EngineExit(EngineExit.Kind.ABANDONED, why));
            }
          }
        });
  }

  /**
   * Tells every host to stop, and waits a while for them to go. Call it from a fleet that is
   * closing.
   */
  public void stopHosts() {
    CountDownLatch gone = new CountDownLatch(1);
    queue.post(this::sendStops);
    for (double deadline = queue.now() + PARTING_SECONDS;
        queue.now() < deadline && !Threads.await(gone, 0.01); ) {
      queue.post(
          () -> {
            if (noneConnected()) {
              gone.countDown();
            }
          });
    }
  }

  @Override
  public Receiver open(Message.Hello hello, Peer peer) {
    return new Receiver() {
      @Override
      public void receive(Message message) {
        queue.post(() -> take(hello, peer, message));
      }

      @Override
      public void closed() {
        queue.post(
            () -> {
              HostState host = hosts.get(hello.session());
              if (host != null && peer.equals(host.peer)) {
                log.write(
                    !controller.isOver(), "the connection to host " + host.name + " has closed");
                host.peer = null;
                host.deadline = queue.now() + network.giveUpSeconds();
              }
            });
      }
    };
  }

  @Override
  public void awaitSurvivors() {
    Set<Integer> fresh = new HashSet<>(unplaced);
    IntStream.range(0, controller.engines())
        .filter(
            engine -> network.isRemote() && controller.expects(engine) && !fresh.contains(engine))
        .forEach(engine -> assign(engine, before));
    before.deadline = queue.now() + network.giveUpSeconds();
  }

  @Override
  public boolean launch(int engine) {
    if (!network.isRemote() && hosts.values().stream().noneMatch(host -> host.room() > 0)) {
      return false;
    }
    unplaced.add(engine);
    hosts.values().forEach(this::place);
    return true;
  }

  @Override
  public boolean send(int engine, Message message) {
    HostState host = owners.get(engine);
    if (host != null) {
      host.send(new Message.Relay(engine, message));
    }
    return host != null;
  }

  @Override
  public void tick() {
    for (HostState host : Stream.concat(hosts.values().stream(), Stream.of(before)).toList()) {
      if (host.peer == null && host.deadline < queue.now()) {
        lose(host, "it was out of reach for " + Figures.duration(network.giveUpSeconds()));
      } else if (host.peer == null || host.peer.isQuiet()) {
        host.engines.forEach(controller::excuse);
      }
    }
  }

  @Override
  public void stopRemainingHosts() {
    sendStops();
    double deadline = queue.now() + (network.isRemote() ? 0 : PARTING_SECONDS);
    queue.serveUntil(() -> noneConnected() || queue.now() >= deadline);
  }

  private void drop(Predicate<HostState> gone, String why) {
    queue.post(
        () -> hosts.values().stream().filter(gone).toList().forEach(host -> lose(host, why)));
  }

  private void sendStops() {
    hosts.values().forEach(host -> host.send(new Message.Stop()));
  }

  private boolean noneConnected() {
    return hosts.values().stream().allMatch(host -> host.peer == null);
  }

  private void take(Message.Hello hello, Peer peer, Message message) {
    HostState host = hosts.get(hello.session());
    if (message instanceof Message.Offer offer) {
      admit(hello, peer, offer);
    } else if (message instanceof Message.Order order) {
      log.info("received the command " + Values.name(order.kind()));
      peer.send(orders.obey(order));
      peer.close();
    } else if (host == null || !peer.equals(host.peer)) {
      peer.close();
    } else if (message instanceof Message.Relay relay
        && relay.message() instanceof Message.Checkpoint checkpoint) {
      if (host.engines.contains(relay.engine())) {
        controller.checkpoint(relay.engine(), checkpoint);
      }
    } else if (message instanceof Message.Report report) {
      hear(host, report);
    } else if (message instanceof Message.Failure failure) {
      controller.fail("on " + host.name + ", " + failure.reason(), failure.usage());
    } else if (message instanceof Message.Refusal leaving) {
      lose(host, leaving.reason());
    } else {
      log.warn(
          "host "
              + host.name
              + " sent an unexpected "
              + message.getClass().getSimpleName()
              + ", and is disconnected");
      peer.close();
    }
  }

  private void admit(Message.Hello hello, Peer peer, Message.Offer offer) {
    String objection = policy.consider(offer);
    if (objection != null) {
      peer.refuse(objection);
      return;
    }

    HostState host =
        hosts.computeIfAbsent(
            hello.session(),
            key -> new HostState(hello.host().replaceAll("\\p{Cc}", " "), offer.slots()));
    if (host.peer != null && !host.peer.equals(peer)) {
      host.peer.close();
    }
    log.info("host " + host.name + " joined, and offers " + Figures.count(offer.slots(), "engine"));
    namesSeen.add(host.name);
    host.peer = peer;
    host.send(new Message.Job(spec.welcome(0), spec.toJob(), network.giveUpSeconds()));
    if (controller.isOver()) {
      host.send(new Message.Stop());
      return;
    }
    reconcile(host, offer.engines());
    place(host);
    controller.add(Math.min(host.room(), RunSpec.MOST_ENGINES - controller.engines()));
  }

  /** Brings a host that has come back, and the controller, to the same view of its engines. */
  private void reconcile(HostState host, Map<Integer, Long> has) {
    List.copyOf(host.engines).stream()
        .filter(engine -> !has.containsKey(engine))
        .forEach(engine -> host.send(new Message.Launch(engine)));
    new TreeMap<>(has)
        .forEach(
            (engine, acknowledged) -> {
              if (before.engines.remove(engine)) {
                assign(engine, host);
              } else if (controller.hasFinished(engine)) {
                host.retire(engine);
              }
              if (host.engines.contains(engine) && acknowledged > controller.acknowledged(engine)) {
                end(
                    host,
                    engine,
                    new EngineExit(EngineExit.Kind.VANISHED, "is further on than the journal"));
              }
              if (host.engines.contains(engine)) {
                controller.remind(engine);
              } else {
                host.send(new Message.Relay(engine, new Message.Stop()));
              }
            });
  }

  private void place(HostState host) {
    while (host.room() > 0 && !unplaced.isEmpty()) {
      int engine = unplaced.remove();
      assign(engine, host);
      log.info("launching engine " + engine + " on " + host.name);
      host.send(new Message.Launch(engine));
    }
  }

  private void assign(int engine, HostState host) {
    host.engines.add(engine);
    owners.put(engine, host);
  }

  private void hear(HostState host, Message.Report report) {
    int engine = report.engine();
    if (report.kind() == Message.Report.Kind.NOTE) {
      controller.note("on " + host.name + ", " + report.text());
    } else if (report.kind() == Message.Report.Kind.LOG && host.equals(owners.get(engine))) {
      logs.accept(engine, report.text());
    } else if (host.engines.contains(engine)) {
      switch (report.kind()) {
        case JOINED -> controller.joined(engine, host.name);
        case FINISHED -> {
          host.retire(engine);
          end(host, engine, EngineExit.finished());
        }
        default ->
            end(
                host,
                engine,
                new EngineExit(
                    EngineExit.Kind.valueOf(report.kind().name()),
                    "ran on " + host.name + " and " + report.text()));
      }
    }
  }

  private void end(HostState host, int engine, EngineExit ending) {
    host.engines.remove(engine);
    controller.ended(engine, ending);
  }

  private void lose(HostState host, String why) {
    boolean known = hosts.values().remove(host);
    if (host.peer != null) {
      host.peer.close();
      host.peer = null;
    }
    if (known && !controller.isOver()) {
      controller.note("lost " + host.name + ": " + why);
      onLoss.accept(host.name, host.slots);
    }
    for (int engine : List.copyOf(host.engines)) {
      end(host, engine, new EngineExit(EngineExit.Kind.VANISHED, "was lost with " + host.name));
    }
  }

  /**
   * Adds engines where the run's others are: here, or on the hosts that have the fewest. Returns
   * false if there is no host.
   */
  private boolean grow(int engines) {
    List<HostState> reachable = hosts.values().stream().filter(host -> host.peer != null).toList();
    if (network.isRemote() && reachable.isEmpty()) {
      return false;
    }
    for (int i = 0; i < engines && network.isRemote(); i++) {
      Collections.min(reachable, Comparator.comparingInt(host -> host.slots)).slots++;
    }
    reachable.forEach(this::place);
    controller.add(
        network.isRemote() ? reachable.stream().mapToInt(HostState::room).sum() : engines);
    return true;
  }
}
