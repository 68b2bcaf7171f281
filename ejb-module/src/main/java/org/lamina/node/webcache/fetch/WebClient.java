package org.lamina.node.webcache.fetch;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.net.ProtocolException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import org.apache.hc.client5.http.protocol.HttpClientContext;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.HttpResponse;
import org.apache.hc.core5.http.message.BasicHttpRequest;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.http.OriginRequests;
import org.lamina.node.webcache.rules.ForwardedFields;
import org.lamina.node.webcache.rules.HeaderFields;
import org.lamina.node.webcache.rules.HeaderFields.Field;
import org.lamina.node.webcache.rules.ResponseHead;

/** Sends requests to origins. It follows no redirect, keeps no cookie and decodes no body. */
public final class WebClient implements AutoCloseable {
  private static final int CHUNK_WITH_BUDGET = 4096;
  private static final int CHUNK = 131_072;

  /** Each holds a slice and its connection's buffers on the heap, under half a megabyte. */
  private static final int EXCHANGES_PER_ORIGIN = 256;

  private final HostAddresses addresses = new HostAddresses();
  private final OriginSlots slots = new OriginSlots(EXCHANGES_PER_ORIGIN);
  private final HttpClientPools clients;
  private final Clock clock;
  private final Executor workers;

  private final OriginRequests requests = new OriginRequests();

  /**
   * Trusts the Java runtime's issuers, and those in the PEM file {@code trusted}, if there is one.
   *
   * @param workers run whatever follows a wait for the origin
   */
  public WebClient(Clock clock, @Nullable Path trusted, Executor workers) {
    clients = new HttpClientPools(trusted, addresses);
    this.clock = clock;
    this.workers = workers;
  }

  /** Trusts the issuers that the node's settings name. */
  public static WebClient ofNode(Executor workers) {
    Optional<String> trusted =
        ConfigProvider.getConfig().getOptionalValue("lamina.tls.trust", String.class);
    return new WebClient(Clock.systemUTC(), trusted.map(Path::of).orElse(null), workers);
  }

  /** The object at a path, with its query, below an origin's URL. */
  public ObjectAddress addressOf(Upstream origin, String path, DownloadBudget budget) {
    return (method, fields) -> {
      var receiver = new ResponseReceiver(workers);
      return FutureSteps.start(
              () -> {
                HttpHost host = host(origin);
                var request = new BasicHttpRequest(method, host, "/");
                // As text: a URI would refuse or re-encode some of it.
                request.setPath(origin.url().getRawPath() + "/" + path);
                fields.lines().forEach(line -> request.addHeader(line.name(), line.value()));
                return receiver
                    .inTime(
                        slots
                            .take(origin.url(), receiver.closed())
                            .thenCompose(slot -> addresses.lookUp(host.getHostName())))
                    .thenCompose(ready -> send(origin, request, receiver, budget));
              })
          .whenComplete(
              (download, failure) -> {
                if (failure != null) {
                  receiver.close();
                }
              });
    };
  }

  @Override
  public void close() {
    clients.close();
    addresses.close();
  }

  private CompletableFuture<Download> send(
      Upstream origin, HttpRequest request, ResponseReceiver receiver, DownloadBudget budget) {

    OptionalLong rate = budget.bitsPerSecond();
    var body = new MeteredBody(receiver, budget, rate.isPresent() ? CHUNK_WITH_BUDGET : CHUNK);
    Instant requested = clock.instant();
    try {
      HttpClientContext context = requests.logIn(origin, request);
      return receiver
          .send(clients.withBuffer(OriginRequests.receiveBuffer(rate)), request, context)
          .thenCompose(
              response -> {
                requests.answered(origin, context, response.getCode());
                return receive(response, requested, body, budget);
              });
    } catch (IOException e) {
      return failedFuture(e);
    }
  }

  private CompletableFuture<Download> receive(
      HttpResponse response, Instant requested, ArrivingBody body, DownloadBudget budget) {
    Instant received = clock.instant();
    HeaderFields fields =
        new HeaderFields(
            Arrays.stream(response.getHeaders())
                .map(header -> new Field(header.getName(), header.getValue()))
                .toList());
    int status = response.getCode();
    try {
      if (status < 200 || status > 599) {
        throw new ProtocolException("it answered with status " + status);
      }
      var head = new ResponseHead(status, ForwardedFields.fromOrigin(fields), requested, received);
      var download = new Download(head, fields.has("Transfer-Encoding"), body);
      return budget.take(fields.toString().length()).thenApply(paid -> download);
    } catch (ProtocolException e) {
      return failedFuture(e);
    }
  }

  private static HttpHost host(Upstream origin) {
    try {
      return OriginRequests.host(origin.url());
    } catch (IOException malformed) {
      throw new CompletionException(malformed);
    }
  }

  /** Asks an origin about a path, outside any budget, and waits for the answer. */
  public int status(Upstream origin, String path) throws IOException {
    DownloadBudget none =
        new DownloadBudget() {
          @Override
          public OptionalLong bitsPerSecond() {
            return OptionalLong.empty();
          }

          @Override
          public CompletableFuture<Void> take(int bytes) {
            return completedFuture(null);
          }
        };
    try (Download answer = addressOf(origin, path, none).send("HEAD", HeaderFields.NONE).join()) {
      return answer.head().status();
    } catch (CompletionException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
    }
  }
}
