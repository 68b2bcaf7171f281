package org.lamina.node.webcache.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hc.client5.http.auth.AuthExchange;
import org.apache.hc.client5.http.auth.UsernamePasswordCredentials;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.impl.auth.BasicScheme;
import org.apache.hc.client5.http.impl.auth.CredentialsProviderBuilder;
import org.apache.hc.client5.http.protocol.HttpClientContext;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpHost;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.node.webcache.rules.ForwardedFields;
import org.lamina.node.webcache.rules.HeaderFields;
import org.lamina.node.webcache.rules.HeaderFields.Field;
import org.lamina.node.webcache.rules.ResponseHead;

/** Sends requests to origins. It follows no redirect, keeps no cookie and decodes no body. */
public final class WebClient implements AutoCloseable {
  private static final int CHUNK_WITH_BUDGET = 4096;
  private static final int CHUNK = 65_536;

  private final HttpClientPools clients;
  private final Clock clock;

  /** The origins that have asked for Basic, which is sent unasked from then on. */
  private final Set<Upstream> wantBasic = ConcurrentHashMap.newKeySet();

  /**
   * Trusts the Java runtime's issuers, and those in the PEM file {@code trusted}, if there is one.
   */
  public WebClient(Clock clock, @Nullable Path trusted) {
    clients = new HttpClientPools(trusted);
    this.clock = clock;
  }

  /** Trusts the issuers that the node's settings name. */
  public static WebClient ofNode() {
    Optional<String> trusted =
        ConfigProvider.getConfig().getOptionalValue("lamina.tls.trust", String.class);
    return new WebClient(Clock.systemUTC(), trusted.map(Path::of).orElse(null));
  }

  /** The object at a path, with its query, below an origin's URL. */
  public ObjectAddress addressOf(Upstream origin, String path, DownloadBudget budget) {
    return (method, fields) -> {
      var request = new HttpUriRequestBase(method, URI.create("/"));
      // As text: a URI would refuse or re-encode some of it.
      request.setPath(origin.url().getRawPath() + "/" + path);
      fields.lines().forEach(line -> request.addHeader(line.name(), line.value()));
      try {
        return send(origin, request, budget);
      } catch (IOException | RuntimeException e) {
        request.cancel();
        throw e;
      }
    };
  }

  @Override
  public void close() {
    clients.close();
  }

  /**
   * About an eighth of a second of the link, which Linux doubles: the most that a transfer can run
   * ahead of its budget, and enough to fill the link at that round trip.
   */
  static int receiveBuffer(long bitsPerSecond) {
    return (int) Long.highestOneBit(Math.max(8192, Math.min(bitsPerSecond / 64, 1 << 22)));
  }

  private Download send(Upstream origin, HttpUriRequestBase request, DownloadBudget budget)
      throws IOException {
    HttpHost host = host(origin.url());
    HttpClientContext context = logIn(origin, host, request);
    OptionalLong rate = budget.bitsPerSecond();
    Instant requested = clock.instant();
    ClassicHttpResponse response =
        clients
            .withBuffer(rate.isPresent() ? receiveBuffer(rate.getAsLong()) : 0)
            .executeOpen(host, request, context);
    Instant received = clock.instant();
    remember(origin, context.getAuthExchange(host), response.getCode());
    HeaderFields fields =
        new HeaderFields(
            Arrays.stream(response.getHeaders())
                .map(header -> new Field(header.getName(), header.getValue()))
                .toList());
    budget.await(fields.toString().length());
    if (response.getCode() < 200 || response.getCode() > 599) {
      throw new ProtocolException("it answered with status " + response.getCode());
    }
    HttpEntity entity = response.getEntity();
    InputStream body = entity == null ? InputStream.nullInputStream() : entity.getContent();
    return new Download(
        new ResponseHead(
            response.getCode(), ForwardedFields.fromOrigin(fields), requested, received),
        fields.has("Transfer-Encoding"),
        new MeteredStream(body, budget, rate.isPresent() ? CHUNK_WITH_BUDGET : CHUNK),
        // Closing the response would read it to its end. A finished one is back in the pool.
        request::cancel);
  }

  private HttpClientContext logIn(Upstream origin, HttpHost host, HttpUriRequestBase request) {
    HttpClientContext context = HttpClientContext.create();
    Credentials login = origin.credentials();
    if (login != null && wantBasic.contains(origin)) {
      byte[] pair = (login.username() + ":" + login.password()).getBytes(UTF_8);
      request.setHeader("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
    } else if (login != null) {
      var pair = new UsernamePasswordCredentials(login.username(), login.password().toCharArray());
      context.setCredentialsProvider(CredentialsProviderBuilder.create().add(host, pair).build());
    }
    return context;
  }

  private void remember(Upstream origin, AuthExchange login, int status) {
    if (status == 401) {
      wantBasic.remove(origin);
    } else if (login.getAuthScheme() instanceof BasicScheme) {
      wantBasic.add(origin);
    }
  }

  /** From the text, since {@link URI} gives no host for a name with an underscore. */
  private static HttpHost host(URI url) throws IOException {
    try {
      return HttpHost.create(url.getScheme() + "://" + url.getRawAuthority());
    } catch (URISyntaxException e) {
      throw new IOException("its URL is malformed: " + e.getReason(), e);
    }
  }

  /** Asks an origin about a path, outside any budget. */
  public int status(Upstream origin, String path) throws IOException {
    DownloadBudget none =
        new DownloadBudget() {
          @Override
          public OptionalLong bitsPerSecond() {
            return OptionalLong.empty();
          }

          @Override
          public void await(int bytes) {}
        };
    try (Download answer = addressOf(origin, path, none).send("HEAD", HeaderFields.NONE)) {
      return answer.head().status();
    }
  }
}
