package org.lamina.adapter.peer;

import io.netty.channel.Channel;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeTimeoutException;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.cert.Certificate;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Channels;
import org.lamina.adapter.source.origin.Dialer;
import org.lamina.adapter.source.origin.OriginTls;
import org.lamina.media.Refusal;

/**
 * TLS between peers. No issuer vouches for a certificate. Instead its fingerprint goes into the
 * {@link ConnectionKey}, so the proof of the secret fails unless both ends have seen the same one.
 */
public final class PeerTls {
  /** What a peer asks for by SNI, which tells it from a player that has the wrong port. */
  public static final String SERVER_NAME = "peer.lamina.invalid";

  private static final String PROTOCOL = "TLSv1.3";

  /**
   * Java's AES-GCM takes about four times as long, until it has been compiled for the processor.
   */
  private static final List<String> CIPHERS =
      List.of("TLS_CHACHA20_POLY1305_SHA256", "TLS_AES_128_GCM_SHA256");

  private record Contexts(SslContext server, SslContext client) {}

  private final Executor workers;
  private @Nullable CompletableFuture<Contexts> contexts;

  public PeerTls(Executor workers) {
    this.workers = workers;
  }

  public CompletableFuture<SslContext> server() {
    return contexts().thenApply(Contexts::server);
  }

  /** Takes any certificate, so nothing secret may be sent until the other end has proved itself. */
  public CompletableFuture<Dialer.Encryption> toUnproved() {
    return contexts().thenApply(made -> channel -> shakeHands(channel, made.client()));
  }

  /** Takes only the certificate that a proof has covered. */
  public CompletableFuture<Dialer.Encryption> toProved(String fingerprint) {
    return toUnproved()
        .thenApply(
            any ->
                channel ->
                    any.begin(channel)
                        .thenCompose(open -> Async.now(() -> require(fingerprint, open))));
  }

  /** The SHA-256 of the accepting end's certificate, in hex, as either end of a channel has it. */
  public static String fingerprint(Channel channel) throws Refusal {
    SslHandler tls = channel.pipeline().get(SslHandler.class);
    if (tls == null) {
      throw new Refusal(
          Refusal.Kind.FORBIDDEN, "peers speak only TLS: upgrade the node that has dialled");
    }
    SSLEngine engine = tls.engine();
    try {
      Certificate[] chain =
          engine.getUseClientMode()
              ? engine.getSession().getPeerCertificates()
              : engine.getSession().getLocalCertificates();
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(chain[0].getEncoded()));
    } catch (SSLPeerUnverifiedException | GeneralSecurityException unreadable) {
      throw Refusal.sourceFailed("its certificate is unreadable: " + unreadable.getMessage());
    }
  }

  /** Made at the first need, which a node without peers never has. */
  private synchronized CompletableFuture<Contexts> contexts() {
    if (contexts == null || contexts.isCompletedExceptionally()) {
      contexts = Async.on(workers, PeerTls::make);
    }
    return contexts;
  }

  private static Contexts make() throws Refusal {
    try {
      return new Contexts(
          SslContextBuilder.forServer(PeerKey.generate())
              .protocols(PROTOCOL)
              .ciphers(CIPHERS)
              .build(),
          SslContextBuilder.forClient()
              .trustManager(InsecureTrustManagerFactory.INSTANCE)
              .endpointIdentificationAlgorithm(null)
              .protocols(PROTOCOL)
              .ciphers(CIPHERS)
              .build());
    } catch (IOException | GeneralSecurityException e) {
      throw Refusal.sourceFailed("this node cannot make its key for TLS: " + e.getMessage());
    }
  }

  private static CompletableFuture<Channel> shakeHands(Channel channel, SslContext client) {
    SSLEngine engine = client.newEngine(channel.alloc());
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setServerNames(List.of(new SNIHostName(SERVER_NAME)));
    engine.setSSLParameters(parameters);
    return OriginTls.shakeHands(channel, engine, PeerTls::explain);
  }

  private static Channel require(String fingerprint, Channel channel) throws Refusal {
    if (!fingerprint(channel).equals(fingerprint)) {
      Channels.close(channel);
      throw Refusal.sourceFailed("the origin is not the node that has proved the peer's secret");
    }
    return channel;
  }

  private static Refusal explain(Throwable failure) {
    return Refusal.sourceFailed(
        failure instanceof NotSslRecordException
                || failure instanceof ClosedChannelException
                || failure instanceof SslHandshakeTimeoutException
            ? "it does not answer TLS: it is no Lamina node, or one that needs an upgrade"
            : "TLS with it failed: " + failure.getMessage());
  }
}
