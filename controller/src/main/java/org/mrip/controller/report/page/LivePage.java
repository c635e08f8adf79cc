package org.mrip.controller.report.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.timeout.ReadTimeoutHandler;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mrip.controller.eventloop.Threads;
import org.mrip.controller.net.Server;
import org.mrip.controller.text.BadInput;
import org.mrip.proto.Framing;
import org.mrip.proto.Limits;

/**
 * Serves the page on loopback, protected by a token. A request gets the latest cached view and
 * flags that a new one is wanted, so the run never waits for a browser.
 */
public final class LivePage implements AutoCloseable {
  /** Building views takes at most 1/20 of the run's time. */
  private static final int RUN_TO_VIEW_TIME_RATIO = 20;

  /** Unused time accumulates for this long, so that a newly opened page fills quickly. */
  private static final long MAX_CREDIT_NANOS = 20_000_000_000L;

  /** How long an open page gets to fetch the last view. */
  private static final double FINAL_FETCH_SECONDS = 2.5;

  private static final int MAX_REQUEST_BYTES = 1 << 16;

  private final EventLoopGroup loop = Framing.newLoop("mrip-web");
  private final String token = Server.freshToken();
  private final int port;
  private final CountDownLatch finalViewSent = new CountDownLatch(1);
  private volatile @Nullable View view;
  private volatile @Nullable Set<String> requestedSections;
  private volatile boolean last;
  private volatile long requestedAt;
  private long nextView = System.nanoTime();

  /** Listens on a port, or any for 0. Throws {@link BadInput} if it cannot. */
  public LivePage(int wanted) {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    channel
                        .pipeline()
                        .addLast(
                            new ReadTimeoutHandler(Limits.READ_TIMEOUT_SECONDS),
                            new HttpServerCodec(
                                MAX_REQUEST_BYTES, MAX_REQUEST_BYTES, MAX_REQUEST_BYTES),
                            new Responder());
                  }
                })
            .bind(InetAddress.getLoopbackAddress(), wanted)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      Framing.shutDown(loop);
      throw new BadInput(
          "cannot serve the page on port " + wanted + ": " + bound.cause().getMessage());
    }
    port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
  }

  public String address() {
    return "http://127.0.0.1:" + port + "/?token=" + token;
  }

  /** Rebuilds the view, given the open sections, if a browser has asked and time allows. */
  public void refresh(Function<Set<String>, View> views) {
    Set<String> open = view == null ? Set.of() : requestedSections;
    long start = System.nanoTime();
    if (open != null && start - nextView >= 0) {
      requestedSections = null;
      view = views.apply(open);
      nextView =
          start
              - Math.min(start - nextView, MAX_CREDIT_NANOS)
              + RUN_TO_VIEW_TIME_RATIO * (System.nanoTime() - start);
    }
  }

  /** Publishes the final view, and waits briefly for an open page to fetch it. */
  public void finish(Supplier<View> ended) {
    if (requestedAt != 0
        && (double) (System.nanoTime() - requestedAt) < FINAL_FETCH_SECONDS * 1e9) {
      view = ended.get();
      last = true;
      Threads.awaitUninterruptibly(finalViewSent, FINAL_FETCH_SECONDS);
    }
  }

  @Override
  public void close() {
    Framing.shutDown(loop);
  }

  private final class Responder extends SimpleChannelInboundHandler<HttpRequest> {
    private boolean answered;

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpRequest request) {
      if (answered) {
        return;
      }
      answered = true;
      QueryStringDecoder uri = new QueryStringDecoder(request.uri());
      if (!MessageDigest.isEqual(
          token.getBytes(UTF_8),
          String.join("", uri.parameters().getOrDefault("token", List.of())).getBytes(UTF_8))) {
        reply(
            context,
            HttpResponseStatus.FORBIDDEN,
            "text/plain",
            "Use the address that mrip printed, with its token.\n",
            false);
      } else if (!request.method().equals(HttpMethod.GET)) {
        reply(
            context,
            HttpResponseStatus.METHOD_NOT_ALLOWED,
            "text/plain",
            "This page is read-only.\n",
            false);
      } else if (uri.path().equals("/")) {
        reply(context, HttpResponseStatus.OK, "text/html", Html.of(null), false);
      } else if (uri.path().equals("/view")) {
        requestedSections = Set.copyOf(uri.parameters().getOrDefault("open", List.of()));
        requestedAt = System.nanoTime();
        boolean isLast = last;
        View latest = view;
        reply(
            context,
            HttpResponseStatus.OK,
            "application/json",
            latest == null ? "null" : latest.json(),
            isLast);
      } else {
        reply(
            context, HttpResponseStatus.NOT_FOUND, "text/plain", "There is no such page.\n", false);
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      Framing.close(context.channel());
    }

    private void reply(
        ChannelHandlerContext context,
        HttpResponseStatus status,
        String type,
        String body,
        boolean isLast) {
      FullHttpResponse response =
          new DefaultFullHttpResponse(
              HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body.getBytes(UTF_8)));
      response
          .headers()
          .set(HttpHeaderNames.CONTENT_TYPE, type + "; charset=utf-8")
          .set(HttpHeaderNames.CONTENT_LENGTH, response.content().readableBytes())
          .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
          .set(HttpHeaderNames.CONNECTION, "close")
          .set("x-content-type-options", "nosniff");
      var unused =
          context
              .writeAndFlush(response)
              .addListener(
                  done -> {
                    Framing.close(context.channel());
                    if (isLast) {
                      finalViewSent.countDown();
                    }
                  });
    }
  }
}
