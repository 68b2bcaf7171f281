package org.lamina.adapter.source.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.DefaultHttpRequestRetryStrategy;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.protocol.HttpClientContext;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpResponse;
import org.apache.hc.core5.http.config.CharCodingConfig;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.io.SocketConfig;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.TrustedIssuers;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.http.OriginRequests;

/**
 * Sends requests on the caller's thread, since the parsers of files wait for their reads. It has a
 * pool of connections for each size of receive buffer, which is fixed at connecting.
 */
final class BlockingClients implements AutoCloseable {
  private static final Timeout CONNECT = Timeout.ofSeconds(10);
  private static final Timeout SILENCE = Timeout.ofSeconds(15);
  private static final TimeValue IDLE = TimeValue.ofSeconds(30);

  /** More than there can be transfers, so that none waits for the pool. */
  private static final int CONNECTIONS = 2048;

  private final Map<Integer, CloseableHttpClient> byBuffer = new HashMap<>();
  private final OriginRequests requests = new OriginRequests();
  private final @Nullable Path trusted;

  BlockingClients(@Nullable Path trusted) {
    this.trusted = trusted;
  }

  /**
   * Returns once the response's head has come. Closing the response would read it to its end, so
   * the caller cancels the request instead.
   */
  ClassicHttpResponse send(Upstream origin, HttpUriRequestBase request, OptionalLong budget)
      throws IOException {
    HttpClientContext context = requests.logIn(origin, request);
    ClassicHttpResponse response =
        withBuffer(OriginRequests.receiveBuffer(budget))
            .executeOpen(OriginRequests.host(origin.url()), request, context);
    requests.answered(origin, context, response.getCode());
    return response;
  }

  /** A size of 0 leaves the buffer to the kernel. */
  private synchronized CloseableHttpClient withBuffer(int bytes) throws IOException {
    CloseableHttpClient client = byBuffer.get(bytes);
    if (client == null) {
      client = create(bytes);
      byBuffer.put(bytes, client);
    }
    return client;
  }

  @Override
  public synchronized void close() {
    byBuffer.values().forEach(client -> client.close(CloseMode.IMMEDIATE));
  }

  private CloseableHttpClient create(int bufferBytes) throws IOException {
    var connections =
        ManagedHttpClientConnectionFactory.builder()
            .http1Config(Http1Config.custom().setMaxHeaderCount(100).setMaxLineLength(8192).build())
            .charCodingConfig(CharCodingConfig.custom().setCharset(ISO_8859_1).build())
            .build();
    var pool =
        PoolingHttpClientConnectionManagerBuilder.create()
            .setConnectionFactory(connections)
            .setTlsSocketStrategy(new DefaultClientTlsStrategy(TrustedIssuers.context(trusted)))
            .setDefaultSocketConfig(
                SocketConfig.custom().setRcvBufSize(bufferBytes).setSoTimeout(SILENCE).build())
            .setDefaultConnectionConfig(
                ConnectionConfig.custom()
                    .setConnectTimeout(CONNECT)
                    .setSocketTimeout(SILENCE)
                    .build())
            .setMaxConnTotal(CONNECTIONS)
            .setMaxConnPerRoute(CONNECTIONS)
            .build();
    return HttpClients.custom()
        .setConnectionManager(pool)
        .setDefaultRequestConfig(RequestConfig.custom().setProtocolUpgradeEnabled(false).build())
        .setRetryStrategy(new Retries())
        .setUserAgent("Lamina")
        .evictIdleConnections(IDLE)
        .disableRedirectHandling()
        .disableCookieManagement()
        .disableContentCompression()
        .build();
  }

  /** Repeats a request that met a connection just closed, and never one that was answered. */
  private static final class Retries extends DefaultHttpRequestRetryStrategy {
    /** Two, since a login takes a second request, which may meet the same. */
    Retries() {
      super(2, TimeValue.ZERO_MILLISECONDS);
    }

    @Override
    public boolean retryRequest(HttpResponse response, int count, HttpContext context) {
      return false;
    }
  }
}
