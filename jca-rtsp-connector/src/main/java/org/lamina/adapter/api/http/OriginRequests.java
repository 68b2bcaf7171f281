package org.lamina.adapter.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hc.client5.http.auth.UsernamePasswordCredentials;
import org.apache.hc.client5.http.impl.auth.BasicScheme;
import org.apache.hc.client5.http.impl.auth.CredentialsProviderBuilder;
import org.apache.hc.client5.http.protocol.HttpClientContext;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.HttpStatus;
import org.lamina.adapter.api.Upstream;

/** Readies requests for http(s) origins, with their logins. Safe on any thread. */
public final class OriginRequests {
  /** The origins that have asked for Basic, which is sent unasked from then on. */
  private final Set<Upstream> wantBasic = ConcurrentHashMap.newKeySet();

  /** From the text, since {@link URI} gives no host for a name with an underscore. */
  public static HttpHost host(URI url) throws IOException {
    try {
      return HttpHost.create(url.getScheme() + "://" + url.getRawAuthority());
    } catch (URISyntaxException e) {
      throw new IOException("its URL is malformed: " + e.getReason(), e);
    }
  }

  /**
   * About an eighth of a second of a link, which Linux doubles: the most that a transfer can run
   * ahead of its budget, and enough to fill the link at that round trip. 0 without a budget.
   */
  public static int receiveBuffer(OptionalLong bitsPerSecond) {
    return bitsPerSecond.isEmpty()
        ? 0
        : (int)
            Long.highestOneBit(Math.max(8192, Math.min(bitsPerSecond.getAsLong() / 64, 1 << 22)));
  }

  /**
   * The context in which to send a request, which may get headers too.
   *
   * @throws FileNotFoundException if the origin is a bucket, and the path names no object
   */
  public HttpClientContext logIn(Upstream origin, HttpRequest request) throws IOException {
    HttpHost host = host(origin.url());
    HttpClientContext context = HttpClientContext.create();
    Upstream.Credentials login = origin.credentials();
    String region = origin.dialect().s3Region();
    if (login != null && region != null) {
      if (!S3Requests.namesAnObject(origin, request)) {
        throw new FileNotFoundException("a bucket is asked only for its objects");
      }
      S3Requests.sign(request, host, login, region);
    } else if (login != null && wantBasic.contains(origin)) {
      byte[] pair = (login.username() + ":" + login.password()).getBytes(UTF_8);
      request.setHeader("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
    } else if (login != null) {
      var pair = new UsernamePasswordCredentials(login.username(), login.password().toCharArray());
      context.setCredentialsProvider(CredentialsProviderBuilder.create().add(host, pair).build());
    }
    return context;
  }

  /** Notes how the login in a context has fared. */
  public void answered(Upstream origin, HttpClientContext context, int status) {
    if (status == HttpStatus.SC_UNAUTHORIZED) {
      wantBasic.remove(origin);
    } else if (context.getAuthExchanges().values().stream()
        .anyMatch(login -> login.getAuthScheme() instanceof BasicScheme)) {
      wantBasic.add(origin);
    }
  }
}
