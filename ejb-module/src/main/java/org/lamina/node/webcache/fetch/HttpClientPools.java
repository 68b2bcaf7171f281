package org.lamina.node.webcache.fetch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLException;
import org.apache.hc.client5.http.DnsResolver;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.config.TlsConfig;
import org.apache.hc.client5.http.impl.DefaultHttpRequestRetryStrategy;
import org.apache.hc.client5.http.impl.async.CloseableHttpAsyncClient;
import org.apache.hc.client5.http.impl.async.HttpAsyncClients;
import org.apache.hc.client5.http.impl.nio.PoolingAsyncClientConnectionManagerBuilder;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.config.CharCodingConfig;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.apache.hc.core5.http2.HttpVersionPolicy;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.io.ModalCloseable;
import org.apache.hc.core5.reactor.IOReactorConfig;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.TrustedIssuers;

/** Pools of connections, one for each size of receive buffer, which is fixed at connecting. */
final class HttpClientPools implements AutoCloseable {
  private static final Timeout CONNECT = Timeout.ofSeconds(10);

  private static final TimeValue IDLE = TimeValue.ofSeconds(30);

  /** {@link OriginSlots} has the limit, so that no origin waits for another's connections. */
  private static final int CONNECTIONS = Integer.MAX_VALUE;

  /** How far a connection is read ahead of its reader, unless its receive buffer is smaller. */
  private static final int WINDOW_BYTES = 65_536;

  private static final int READ_BYTES = 16_384;

  private final Map<Integer, CloseableHttpAsyncClient> byBuffer = new HashMap<>();
  private final List<ModalCloseable> pools = new ArrayList<>();
  private final @Nullable Path trusted;
  private final DnsResolver addresses;

  HttpClientPools(@Nullable Path trusted, DnsResolver addresses) {
    this.trusted = trusted;
    this.addresses = addresses;
  }

  /** A size of 0 leaves the buffer to the kernel. */
  synchronized CloseableHttpAsyncClient withBuffer(int bytes) throws IOException {
    CloseableHttpAsyncClient client = byBuffer.get(bytes);
    if (client == null) {
      client = create(bytes);
      byBuffer.put(bytes, client);
    }
    return client;
  }

  @Override
  public synchronized void close() {
    // With no connection left a client stops at once. One that is stopped by force logs an error.
    pools.forEach(pool -> pool.close(CloseMode.IMMEDIATE));
    byBuffer.values().forEach(client -> client.close(CloseMode.GRACEFUL));
  }

  private CloseableHttpAsyncClient create(int bufferBytes) throws IOException {
    int window = bufferBytes == 0 ? WINDOW_BYTES : Math.min(WINDOW_BYTES, bufferBytes / 2);
    var pool =
        PoolingAsyncClientConnectionManagerBuilder.create()
            .setDnsResolver(addresses)
            .setTlsStrategy(new DefaultClientTlsStrategy(TrustedIssuers.context(trusted)))
            .setDefaultTlsConfig(
                TlsConfig.custom()
                    .setHandshakeTimeout(CONNECT)
                    .setVersionPolicy(HttpVersionPolicy.FORCE_HTTP_1)
                    .build())
            .setDefaultConnectionConfig(
                ConnectionConfig.custom()
                    .setConnectTimeout(CONNECT)
                    .setSocketTimeout(Timeout.DISABLED)
                    .build())
            .setMaxConnTotal(CONNECTIONS)
            .setMaxConnPerRoute(CONNECTIONS)
            .build();
    CloseableHttpAsyncClient client =
        HttpAsyncClients.custom()
            .setConnectionManager(pool)
            .setIOReactorConfig(
                IOReactorConfig.custom().setIoThreadCount(2).setRcvBufSize(bufferBytes).build())
            .setHttp1Config(
                Http1Config.custom()
                    .setMaxHeaderCount(100)
                    .setMaxLineLength(8192)
                    .setInitialWindowSize(window)
                    .setBufferSize(Math.min(window, READ_BYTES))
                    .build())
            .setCharCodingConfig(CharCodingConfig.custom().setCharset(ISO_8859_1).build())
            .setDefaultRequestConfig(
                RequestConfig.custom().setProtocolUpgradeEnabled(false).build())
            .addExecInterceptorFirst(
                "connection",
                (request, body, scope, chain, callback) -> {
                  ResponseReceiver.of(scope.clientContext).runsOn(scope.execRuntime);
                  chain.proceed(request, body, scope, callback);
                })
            .setRetryStrategy(new Retries())
            .setUserAgent("Lamina")
            .evictIdleConnections(IDLE)
            .disableRedirectHandling()
            .disableCookieManagement()
            .disableContentCompression()
            .build();
    pools.add(pool);
    client.start();
    return client;
  }

  /** Repeats a request that met a connection just closed, and never one that was answered. */
  private static final class Retries extends DefaultHttpRequestRetryStrategy {
    /** Two, since a login takes a second request, which may meet the same. */
    Retries() {
      super(
          2,
          TimeValue.ZERO_MILLISECONDS,
          List.of(
              InterruptedIOException.class,
              UnknownHostException.class,
              ConnectException.class,
              NoRouteToHostException.class,
              SSLException.class),
          List.of());
    }

    @Override
    public boolean retryRequest(
        HttpRequest request, IOException cause, int count, HttpContext context) {
      return ResponseReceiver.of(context).awaitsHead()
          && super.retryRequest(request, cause, count, context);
    }
  }
}
