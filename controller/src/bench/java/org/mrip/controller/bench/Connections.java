package org.mrip.controller.bench;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import org.mrip.controller.config.RunSpec;
import org.mrip.controller.config.Specs;
import org.mrip.controller.eventloop.EngineLauncher;
import org.mrip.controller.eventloop.EventStore;
import org.mrip.controller.eventloop.RemoteEngines;
import org.mrip.controller.eventloop.RunListener;
import org.mrip.controller.eventloop.RunLog;
import org.mrip.controller.eventloop.RunLoop;
import org.mrip.controller.eventloop.Threads;
import org.mrip.controller.net.Server;
import org.mrip.engine.Engine;
import org.mrip.engine.Internals;
import org.mrip.proto.Environment;
import org.mrip.proto.Framing;
import org.mrip.proto.Limits;
import org.mrip.proto.Link;
import org.mrip.proto.Message;
import org.mrip.result.Result;
import org.mrip.result.RunStatus;

/**
 * Runs 1,000 engines, each on a loopback connection of its own. It prints the milliseconds from the
 * decision until the last has heard the stop, and the heap's MB.
 *
 * <p>With "threads" each is the whole Java client, with its two threads. With "shared" they take
 * turns on one thread, and so take less from the controller's cores, as engines on other machines
 * would.
 */
public final class Connections implements EngineLauncher {
  private static final int ENGINES = 1000;
  private static final Noise MODEL = new Noise(10);

  private final Server server;
  private final boolean shared;
  private final EventLoopGroup loop = Framing.newLoop("engines");
  private final AtomicLong lastStop = new AtomicLong();
  private final CountDownLatch stopped = new CountDownLatch(ENGINES);
  private final CountDownLatch measured = new CountDownLatch(1);
  private volatile long heap;

  private Connections(Server server, boolean shared) {
    this.server = server;
    this.shared = shared;
  }

  public static void main(String[] args) {
    RunSpec spec = Specs.of("engines=" + ENGINES + " seed=1 min-observations=100000");
    long origin = System.nanoTime();
    RunLoop loop = new RunLoop(spec, RunListener.NONE, RunLog.NONE, EventStore.NONE);
    try (Server server = new Server(loop.queue(), RunLog.NONE)) {
      Connections launcher = new Connections(server, args[0].equals("shared"));
      Result result = loop.run(launcher, RemoteEngines.NONE).result();
      if (result.status() != RunStatus.CONVERGED || launcher.stopped.getCount() > 0) {
        throw new IllegalStateException(result.toString());
      }
      System.out.println(
          ((double) (launcher.lastStop.get() - origin) / 1e6 - 1000 * result.seconds())
              + " "
              + (double) launcher.heap / 1e6);
    }
  }

  @Override
  public void launch(int engine) {
    if (!shared) {
      Threads.start("engine", () -> runClient(engine));
      return;
    }
    var unused =
        new Bootstrap()
            .group(loop)
            .channel(NioSocketChannel.class)
            .option(ChannelOption.TCP_NODELAY, true)
            .handler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    Framing.install(channel.pipeline());
                    channel.pipeline().addLast(new Turns(engine, channel));
                  }
                })
            .connect(server.join().hosts().get(0), server.join().port());
  }

  @Override
  public void close() {
    var unused = Threads.await(stopped, 60);
    heap = Scale.heapInUse();
    measured.countDown();
    Framing.shutDown(loop);
  }

  private void hearStop() {
    lastStop.accumulateAndGet(System.nanoTime(), Math::max);
    stopped.countDown();
  }

  private void runClient(int id) {
    Map<String, String> environment = new HashMap<>(server.environment());
    environment.put(Environment.ENGINE, String.valueOf(id));
    Link link = Internals.connect(environment);
    link.onStop(this::hearStop);
    try (Engine engine = Internals.open(link)) {
      MODEL.run(engine);
      // On hosts of their own they would not compete as they close.
      var unused = Threads.await(measured, 60);
    }
  }

  /** An engine that works to its next checkpoint whenever its last one is acknowledged. */
  private final class Turns extends SimpleChannelInboundHandler<Message> implements Link {
    private final int id;
    private final Channel channel;
    private Message.Welcome welcome;
    private Engine engine;
    private Runnable replication;
    private long sent;

    Turns(int id, Channel channel) {
      this.id = id;
      this.channel = channel;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      Framing.send(channel, new Message.Hello(Limits.VERSION, server.join().token(), id, "", id));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Message message) {
      if (message instanceof Message.Welcome given) {
        welcome = given;
        engine = Internals.open(this);
        replication = MODEL.start(engine);
        replication.run();
      } else if (message instanceof Message.Ack ack && ack.sequence() == sent) {
        Internals.pause(engine, false);
        replication.run();
      } else if (message instanceof Message.Stop) {
        hearStop();
      }
    }

    @Override
    public Message.Welcome welcome() {
      return welcome;
    }

    @Override
    public void onStop(Runnable action) {}

    @Override
    public void send(Message.Checkpoint checkpoint) {
      sent = checkpoint.sequence();
      Framing.send(channel, checkpoint);
      Internals.pause(engine, true);
    }

    @Override
    public void fail(Message.Failure failure) {
      Framing.send(channel, failure);
    }

    @Override
    public void close() {}
  }
}
