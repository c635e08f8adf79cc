package org.mrip.controller.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.live.Peer;
import org.mrip.controller.live.Supervisor;
import org.mrip.controller.text.BadInput;
import org.mrip.proto.Environment;
import org.mrip.proto.Framing;
import org.mrip.proto.Limits;
import org.mrip.proto.Message;

/** Listens for engines, checks their version and token, and hands their frames to a supervisor. */
public final class Server implements AutoCloseable {
  private static final int TOKEN_BYTES = 16;
  private static final int BACKLOG = 4096;

  private final EventLoopGroup loop = Framing.newLoop("mrip-net");
  private final Supervisor supervisor;
  private final String token;
  private final InetSocketAddress address;

  /** Listens on an address, whose port may be 0 for any. Throws {@link BadInput} if it cannot. */
  public Server(InetSocketAddress wanted, Supervisor supervisor) {
    this.supervisor = supervisor;
    byte[] random = new byte[TOKEN_BYTES];
    new SecureRandom().nextBytes(random);
    token = HexFormat.of().formatHex(random);
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .option(ChannelOption.SO_BACKLOG, BACKLOG)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    Framing.install(channel.pipeline());
                    channel.pipeline().addLast(new Connection(channel));
                  }
                })
            .bind(wanted)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      Framing.end(loop);
      throw new BadInput(
          "cannot listen on "
              + wanted.getHostString()
              + ":"
              + wanted.getPort()
              + ": "
              + bound.cause().getMessage());
    }
    address = (InetSocketAddress) bound.channel().localAddress();
  }

  public static InetSocketAddress loopback() {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
  }

  /** Returns the variables by which a program on this machine finds the server. */
  public Map<String, String> environment() {
    InetAddress host =
        address.getAddress().isAnyLocalAddress()
            ? InetAddress.getLoopbackAddress()
            : address.getAddress();
    return Map.of(
        Environment.CONTROLLER,
        host.getHostAddress() + ":" + address.getPort(),
        Environment.TOKEN,
        token);
  }

  @Override
  public void close() {
    Framing.end(loop);
  }

  /** One connection. Whatever goes wrong on it costs only itself. */
  private final class Connection extends SimpleChannelInboundHandler<Message> implements Peer {
    private final Channel channel;
    private Message.@Nullable Hello hello;

    Connection(Channel channel) {
      this.channel = channel;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      var unused =
          context
              .executor()
              .schedule(
                  () -> {
                    if (hello == null) {
                      close();
                    }
                  },
                  Limits.HANDSHAKE_SECONDS,
                  TimeUnit.SECONDS);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Message message) {
      if (hello != null) {
        supervisor.receive(hello.engine(), this, message);
      } else if (!(message instanceof Message.Hello first)) {
        refuse("the first frame must be a Hello");
      } else if (first.version() != Limits.VERSION) {
        refuse(
            "it speaks protocol version "
                + Limits.VERSION
                + " and this client version "
                + first.version()
                + "; use the same release of mrip at both ends");
      } else if (!MessageDigest.isEqual(token.getBytes(UTF_8), first.token().getBytes(UTF_8))) {
        refuse("the token is wrong");
      } else if (channel.isActive()) {
        hello = first;
        Framing.trust(channel.pipeline());
        supervisor.attach(first.engine(), first.host(), this);
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      if (hello != null) {
        supervisor.detach(hello.engine(), this);
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      close();
    }

    @Override
    public void send(Message message) {
      Framing.send(channel, message);
    }

    @Override
    public void close() {
      Framing.close(channel);
    }

    private void refuse(String reason) {
      send(new Message.Refusal(reason));
      close();
    }
  }
}
