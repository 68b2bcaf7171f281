package org.lamina.adapter.source.origin;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeTimeoutException;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Path;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.TrustedIssuers;
import org.lamina.adapter.runtime.Channels;
import org.lamina.media.Refusal;

/** TLS towards origins. Nothing is sent before the chain and the host's name are verified. */
public final class OriginTls {
  private final @Nullable Path trusted;
  private @Nullable SSLContext context;

  /**
   * With the Java runtime's issuers.
   *
   * @param trusted a PEM file of more
   */
  public OriginTls(@Nullable Path trusted) {
    this.trusted = trusted;
  }

  /** The first call reads the issuers from disk, so it is not for an event loop. */
  synchronized SSLEngine engine(String host, int port) throws Refusal {
    if (context == null) {
      try {
        context = TrustedIssuers.context(trusted);
      } catch (IOException e) {
        throw Refusal.sourceFailed(String.valueOf(e.getMessage()));
      }
    }
    SSLEngine engine = context.createSSLEngine(host, port);
    engine.setUseClientMode(true);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    engine.setSSLParameters(parameters);
    return engine;
  }

  static CompletableFuture<Channel> shakeHands(Channel channel, SSLEngine engine) {
    return shakeHands(channel, engine, failure -> explain(failure, engine.getPeerHost()));
  }

  /** Completes on the channel's loop. */
  public static CompletableFuture<Channel> shakeHands(
      Channel channel, SSLEngine engine, Function<Throwable, Refusal> explain) {
    var tls = new SslHandler(engine);
    var quiet =
        new ChannelInboundHandlerAdapter() {
          @Override
          public void exceptionCaught(ChannelHandlerContext context, Throwable reportedBelow) {
            Channels.close(channel);
          }
        };
    CompletableFuture<Channel> result = new CompletableFuture<>();
    tls.handshakeFuture()
        .addListener(
            done -> {
              if (done.isSuccess()) {
                channel.pipeline().remove(quiet);
                result.complete(channel);
              } else {
                Channels.close(channel);
                result.completeExceptionally(explain.apply(done.cause()));
              }
            });
    channel.pipeline().addLast(tls, quiet);
    return result;
  }

  private static Refusal explain(Throwable failure, String host) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof SslHandshakeTimeoutException) {
      return new Refusal(
          Refusal.Kind.SOURCE_TIMED_OUT,
          "the origin did not answer TLS within 10 s; its port may be for plain rtsp://");
    }
    String cause;
    if (failure instanceof NotSslRecordException || failure instanceof ClosedChannelException) {
      cause = "the origin does not speak TLS on this port, which may be for plain rtsp://";
    } else if (has(failure, CertificateExpiredException.class)) {
      cause = "the origin's certificate has expired";
    } else if (has(failure, CertificateNotYetValidException.class)) {
      cause = "the origin's certificate is not valid yet; check both clocks";
    } else if (has(failure, CertPathBuilderException.class)) {
      cause =
          "the origin's certificate is not from a trusted issuer; add the issuer's certificate to"
              + " the PEM file that LAMINA_TLS_TRUST names, and restart";
    } else if (message.matches("(?s).*No (subject alternative|name matching).*")) {
      cause = "the origin's certificate is not for the name " + host + "; use a name that it has";
    } else {
      cause = "TLS with the origin failed: " + message;
    }
    return Refusal.sourceFailed(cause);
  }

  private static boolean has(Throwable failure, Class<?> cause) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .anyMatch(cause::isInstance);
  }
}
