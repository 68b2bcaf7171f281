package org.lamina.adapter.source.rtsp.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.ChannelPromise;
import java.net.URI;
import java.util.Base64;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.rtsp.Printable;
import org.lamina.adapter.rtsp.RtspDecoder;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Channels;
import org.lamina.media.Refusal;

/**
 * RTSP to an origin in two HTTP requests, as QuickTime defined it: answers and media come in the
 * body of a GET, and requests go in Base64 in that of a POST. It stands in the GET's pipeline.
 */
final class OriginTunnel extends ChannelDuplexHandler {
  private static final int ANSWER_MILLIS = 10_000;

  private final CompletableFuture<Boolean> accepted = new CompletableFuture<>();
  private final StringBuilder head = new StringBuilder();
  private @Nullable Channel post;

  /** Completes on the loop, with the GET's channel. */
  static CompletableFuture<Channel> open(
      Function<Consumer<ChannelPipeline>, CompletableFuture<Channel>> dial,
      URI origin,
      String url,
      Consumer<ChannelPipeline> setUp) {
    var tunnel = new OriginTunnel();
    String request =
        " /%s HTTP/1.0\r\nHost: %s\r\nx-sessioncookie: %s\r\nCache-Control: no-cache\r\n"
            .formatted(
                url.replaceFirst("^\\w+://[^/?]*/?", ""),
                origin.getRawAuthority(),
                UUID.randomUUID().toString().replace("-", "").substring(0, 22));
    return dial.apply(pipeline -> pipeline.addLast(tunnel))
        .thenCompose(
            get -> {
              Channels.send(
                  get, text("GET" + request + "Accept: application/x-rtsp-tunnelled\r\n\r\n"));
              Async.later(get.eventLoop(), ANSWER_MILLIS, () -> tunnel.refuse("does not answer"));
              return tunnel
                  .accepted
                  .thenCompose(yes -> dial.apply(pipeline -> {}))
                  .thenApply(
                      post -> {
                        tunnel.join(get, post, request);
                        setUp.accept(get.pipeline());
                        return get;
                      })
                  .whenComplete(
                      (channel, failure) -> {
                        if (failure != null) {
                          Channels.close(get);
                        }
                      });
            });
  }

  private void join(Channel get, Channel upward, String request) {
    Channels.send(
        upward,
        text(
            "POST"
                + request
                + "Content-Type: application/x-rtsp-tunnelled\r\nContent-Length: 32767\r\n\r\n"));
    Channels.closeTogether(get, upward);
    post = upward;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    while (!accepted.isDone() && bytes.isReadable()) {
      head.append((char) bytes.readUnsignedByte());
      if (head.indexOf("\r\n\r\n", head.length() - 4) >= 0
          || head.length() > RtspDecoder.MAX_HEAD) {
        answered(head.toString().lines().findFirst().orElse(""));
      }
    }
    if (bytes.isReadable() && post != null) {
      context.fireChannelRead(bytes);
    } else {
      bytes.release();
    }
  }

  @Override
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    if (post == null) {
      Channels.pass(context, message, promise);
      return;
    }
    ByteBuf bytes = (ByteBuf) message;
    Channels.send(
        post, Unpooled.wrappedBuffer(Base64.getEncoder().encode(ByteBufUtil.getBytes(bytes))));
    bytes.release();
    promise.trySuccess();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    refuse("hangs up");
    context.fireChannelInactive();
  }

  private void answered(String statusLine) {
    if (statusLine.matches("HTTP/\\d\\.\\d +200.*")) {
      accepted.complete(true);
    } else {
      refuse("answers " + Printable.of(statusLine));
    }
  }

  private void refuse(String how) {
    accepted.completeExceptionally(
        Refusal.sourceFailed("asked for a tunnel in HTTP, the origin " + how));
  }

  private static ByteBuf text(String request) {
    return Unpooled.copiedBuffer(request, UTF_8);
  }
}
