package org.lamina.adapter.source.rtsp.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.ReferenceCountUtil;
import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Channels;
import org.lamina.media.Refusal;

/**
 * Finds out whether an origin answers at all, with one OPTIONS. It sends no login, since recorders
 * lock an account after a few wrong ones.
 */
final class Ping extends ChannelInboundHandlerAdapter {
  private static final int ANSWER_SECONDS = 5;

  private final CompletableFuture<Boolean> answered = new CompletableFuture<>();

  private Ping() {}

  /** Completes at the first byte of any answer. */
  static CompletableFuture<Boolean> send(OriginConnector connector, Upstream origin) {
    var ping = new Ping();
    String url = ControlUrls.ofTitle(origin.url(), "");
    return connector
        .open(origin, url, pipeline -> pipeline.addLast(ping))
        .thenCompose(channel -> ping.ask(channel, url));
  }

  private CompletableFuture<Boolean> ask(Channel channel, String url) {
    String request =
        "OPTIONS " + url + " RTSP/1.0\r\nCSeq: 1\r\nUser-Agent: " + Viewer.NODE + "\r\n\r\n";
    Channels.send(channel, Unpooled.copiedBuffer(request, UTF_8));
    Async.later(
        channel.eventLoop(),
        ANSWER_SECONDS * 1000L,
        () ->
            fail(
                Refusal.Kind.SOURCE_TIMED_OUT,
                "the origin did not answer within " + ANSWER_SECONDS + " s"));
    return answered.whenComplete((yes, failure) -> Channels.close(channel));
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ReferenceCountUtil.release(message);
    answered.complete(true);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    fail(Refusal.Kind.SOURCE_FAILED, "the origin closed the connection");
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    fail(Refusal.Kind.SOURCE_FAILED, "the connection to the origin failed: " + cause.getMessage());
  }

  private void fail(Refusal.Kind kind, String cause) {
    answered.completeExceptionally(new Refusal(kind, cause));
  }
}
