package org.lamina.adapter.delivery.rtsp.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.util.NetUtil;
import java.io.ByteArrayOutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.rtsp.RtspDecoder;
import org.lamina.adapter.runtime.Channels;

/**
 * RTSP in HTTP, as QuickTime defined it. A player opens a GET, whose body brings answers and media,
 * and sends its requests in Base64 in the bodies of POSTs with the same cookie.
 */
final class Tunnels {
  private static final Pattern COOKIE =
      Pattern.compile("(?im)^x-sessioncookie: *+(\\S{1,200}) *+$");
  private static final String OPENED =
      """
      HTTP/1.0 200 OK\r
      Server: Lamina\r
      Connection: close\r
      Cache-Control: no-store\r
      Pragma: no-cache\r
      Content-Type: application/x-rtsp-tunnelled\r
      \r
      """;

  /** A cookie counts only from the address, and on the port, that opened it. */
  private record Key(InetAddress address, int port, String cookie) {}

  private final Map<Key, ChannelHandlerContext> open = new ConcurrentHashMap<>();

  /**
   * For a new connection, before its RTSP decoder. A connection that is no tunnel passes untouched.
   */
  ByteToMessageDecoder decoder() {
    return new TunnelDecoder();
  }

  private final class TunnelDecoder extends ByteToMessageDecoder {
    private @Nullable ChannelHandlerContext get;
    private boolean opened;

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
      if (get != null) {
        forward(context, in, get);
      } else if (opened) {
        in.skipBytes(in.readableBytes());
      } else {
        sniff(context, in);
      }
    }

    private void sniff(ChannelHandlerContext context, ByteBuf in) {
      String start = in.toString(in.readerIndex(), Math.min(5, in.readableBytes()), ISO_8859_1);
      boolean http = Stream.of("GET /", "POST ").anyMatch(method -> method.startsWith(start));
      String text = http ? in.toString(ISO_8859_1) : "";
      int length = text.indexOf("\r\n\r\n") + 4;
      if (http && length < 4 && text.length() < RtspDecoder.MAX_HEAD) {
        return;
      }
      Matcher cookie = COOKIE.matcher(length < 4 ? "" : text.substring(0, length));
      if (!cookie.find()) {
        context.pipeline().remove(this);
        return;
      }
      in.skipBytes(length);
      opened = true;
      Channel channel = context.channel();
      Key key =
          new Key(
              ((InetSocketAddress) channel.remoteAddress()).getAddress(),
              ((InetSocketAddress) channel.localAddress()).getPort(),
              cookie.group(1));
      if (start.startsWith("GET")) {
        openGet(context, key);
      } else {
        joinPost(context, key);
      }
    }

    private void openGet(ChannelHandlerContext context, Key key) {
      if (open.putIfAbsent(key, context) == null) {
        context.channel().closeFuture().addListener(closed -> open.remove(key));
        Channels.send(context.channel(), Unpooled.copiedBuffer(OPENED, ISO_8859_1));
      } else {
        refuse(context, "409 Conflict", "another tunnel has this cookie");
      }
    }

    /** A player may end a POST after any request, and open another. */
    private void joinPost(ChannelHandlerContext context, Key key) {
      ChannelHandlerContext downward = open.get(key);
      if (downward == null) {
        refuse(context, "404 Not Found", "no GET from this address has opened the tunnel");
        return;
      }
      get = downward;
      Channel post = context.channel();
      post.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, false);
      // It has no requests of its own, and must not be closed as idle for that.
      while (!context.pipeline().last().equals(this)) {
        context.pipeline().removeLast();
      }
      ChannelFutureListener follow = closed -> Channels.close(post);
      downward.channel().closeFuture().addListener(follow);
      post.closeFuture()
          .addListener(closed -> downward.channel().closeFuture().removeListener(follow));
    }

    /** Each request is padded by itself, so groups of four are decoded one by one. */
    private void forward(
        ChannelHandlerContext context, ByteBuf in, ChannelHandlerContext downward) {
      ByteArrayOutputStream decoded = new ByteArrayOutputStream();
      byte[] group = new byte[4];
      int count = 0;
      for (int at = in.readerIndex(); at < in.writerIndex(); at++) {
        if (!Character.isWhitespace(in.getByte(at))) {
          group[count++] = in.getByte(at);
        }
        if (count == group.length) {
          decoded.writeBytes(Base64.getDecoder().decode(group));
          count = 0;
        }
        if (count == 0) {
          in.readerIndex(at + 1);
        }
      }
      if (!downward.channel().config().isAutoRead() || in.readableBytes() > RtspDecoder.MAX_HEAD) {
        refuse(context, "429 Too Many Requests", "the tunnel's answers are not being read");
      } else if (decoded.size() > 0) {
        downward.fireChannelRead(Unpooled.wrappedBuffer(decoded.toByteArray()));
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (get == null) {
        context.fireExceptionCaught(cause);
      } else if (cause.getCause() instanceof IllegalArgumentException) {
        refuse(context, "400 Bad Request", "the tunnel's body is not Base64");
      } else {
        Channels.close(context.channel());
      }
    }

    private void refuse(ChannelHandlerContext context, String status, String cause) {
      Channel channel = context.channel();
      if (channel.isActive()) {
        String peer = NetUtil.toSocketAddressString((InetSocketAddress) channel.remoteAddress());
        Logger.getLogger(Tunnels.class.getName()).warning(() -> peer + " " + status + ": " + cause);
        Channels.send(
            channel,
            Unpooled.copiedBuffer("HTTP/1.0 " + status + "\r\n\r\n" + cause + "\r\n", ISO_8859_1));
        Channels.close(channel);
      }
    }
  }
}
