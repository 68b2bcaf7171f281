package org.lamina.adapter.runtime;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import java.util.concurrent.CompletableFuture;

/** Channel operations whose failure needs no answer from the caller, and futures for the rest. */
public final class Channels {
  private Channels() {}

  /** Queues a message. A failure reaches the channel's handler. */
  @SuppressWarnings("FutureReturnValueIgnored") // The void promise is never completed.
  public static void write(Channel channel, Object message) {
    channel.write(message, channel.voidPromise());
  }

  public static void send(Channel channel, Object message) {
    write(channel, message);
    channel.flush();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing can be done about a failed close.
  public static void close(Channel channel) {
    channel.close();
  }

  /** When either closes, so does the other. */
  public static void closeTogether(Channel one, Channel other) {
    one.closeFuture().addListener(closed -> close(other));
    other.closeFuture().addListener(closed -> close(one));
  }

  /** Hands a write on to the next handler. */
  @SuppressWarnings("FutureReturnValueIgnored") // It is the promise.
  public static void pass(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    context.write(message, promise);
  }

  public static CompletableFuture<Channel> completion(ChannelFuture future) {
    CompletableFuture<Channel> result = new CompletableFuture<>();
    future.addListener(
        done -> {
          if (done.isSuccess()) {
            result.complete(future.channel());
          } else {
            result.completeExceptionally(done.cause());
          }
        });
    return result;
  }
}
