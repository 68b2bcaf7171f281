package org.lamina.adapter.delivery.peer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.SniHandler;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.Promise;
import java.util.List;
import javax.net.ssl.SSLException;
import org.lamina.adapter.peer.PeerTls;
import org.lamina.adapter.runtime.Async;

/**
 * Takes a peer's TLS on the plain RTSP port, and steps aside for everything else. So a player that
 * tries TLS here is still told that this is no RTSP.
 */
final class TlsDetector extends ByteToMessageDecoder {
  /** A record's type, version and length (RFC 8446, 5.1). */
  private static final int HEAD = 5;

  private static final byte HANDSHAKE = 22;
  private static final byte CLIENT_HELLO = 1;
  private static final int HELLO_BYTES = 16 << 10;
  private static final long HELLO_MILLIS = 10_000;

  private final PeerTls tls;

  TlsDetector(PeerTls tls) {
    this.tls = tls;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    int start = in.readerIndex();
    boolean handshake = in.getByte(start) == HANDSHAKE;
    if (handshake && in.readableBytes() <= HEAD) {
      return;
    }
    if (handshake && in.getByte(start + HEAD) == CLIENT_HELLO) {
      int length = Math.min(HELLO_BYTES, HEAD + in.getUnsignedShort(start + 3));
      if (in.readableBytes() < length) {
        return;
      }
      if (in.toString(start, length, ISO_8859_1).contains(PeerTls.SERVER_NAME)) {
        // This handler holds the connection back until the node's key is made.
        var waiting = new SniHandler((name, key) -> provide(key), HELLO_BYTES, HELLO_MILLIS);
        context.pipeline().addAfter(context.name(), null, waiting);
      }
    }
    context.pipeline().remove(this);
  }

  private Future<SslContext> provide(Promise<SslContext> key) {
    Async.then(
        tls.server(),
        Runnable::run,
        key::trySuccess,
        refusal -> key.tryFailure(new SSLException(refusal.getMessage())));
    return key;
  }
}
