package org.lamina.adapter.source.http;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.lamina.adapter.source.file.RefusedRead;
import org.lamina.adapter.source.origin.ViaHeader;
import org.lamina.media.title.PathSpelling;

/**
 * The requests of one fill or description to its origin, which end together. Safe on any thread.
 */
final class WebSession {
  private static final int MAX_REDIRECTS = 5;

  private static final Pattern BEYOND_ASCII = Pattern.compile("\\P{ASCII}+");

  private final BlockingClients client;
  private final WebServer server;
  private final LinkMeter meter;
  private final String via;
  private final boolean parallel;
  private final Set<HttpUriRequestBase> open = ConcurrentHashMap.newKeySet();

  /** Where paths have led, so that each range need not be redirected again. */
  private final Map<String, String> moved = new ConcurrentHashMap<>();

  /**
   * @param parallel whether it may use several connections at once
   */
  WebSession(
      BlockingClients client, WebServer server, LinkMeter meter, String via, boolean parallel) {
    this.client = client;
    this.server = server;
    this.meter = meter;
    this.via = via;
    this.parallel = parallel;
  }

  WebServer server() {
    return server;
  }

  LinkMeter meter() {
    return meter;
  }

  void runAll(List<WebServer.Request> requests) throws IOException {
    if (parallel) {
      server.runTogether(requests);
    } else {
      for (WebServer.Request request : requests) {
        request.run();
      }
    }
  }

  /**
   * Follows redirects that stay below the origin's URL, and returns any other.
   *
   * @param path below that URL, with any query
   */
  FileResponse send(String method, String path, Map<String, String> headers) throws IOException {
    String target = moved.getOrDefault(path, path);
    for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      FileResponse response = sendOnce(method, target, headers);
      Optional<String> next =
          Redirects.STATUSES.contains(response.status())
              ? Redirects.inside(server.upstream().url(), target, response.header("Location"))
              : Optional.empty();
      if (next.isEmpty()) {
        boolean given = response.status() < 300 || response.status() == 304;
        // The address that a redirect gave may have expired.
        if (!given && redirects == 0 && moved.remove(path) != null) {
          response.close();
          return send(method, path, headers);
        }
        if (given && !target.equals(path)) {
          moved.put(path, target);
        }
        return response;
      }
      response.close();
      target = next.get();
    }
    throw HttpFailures.failed("the origin redirects more than " + MAX_REDIRECTS + " times");
  }

  /** Has every request fail at once, now and later. It does not wait. */
  void cancel() {
    meter.cancel();
    open.forEach(HttpUriRequestBase::cancel);
  }

  /** Follows no redirect. */
  FileResponse sendOnce(String method, String path, Map<String, String> headers)
      throws IOException {
    OptionalLong budget = meter.bitsPerSecond();
    String ascii = BEYOND_ASCII.matcher(path).replaceAll(run -> PathSpelling.escaped(run.group()));
    var request = new HttpUriRequestBase(method, URI.create("/"));
    // As text: a URI would refuse or re-encode some of it.
    request.setPath(server.upstream().url().getRawPath() + "/" + ascii);
    request.setHeader("Accept-Encoding", "identity");
    request.setHeader(ViaHeader.VIA, via);
    headers.forEach(request::setHeader);
    Runnable abort =
        () -> {
          open.remove(request);
          request.cancel();
        };
    open.add(request);
    try {
      meter.requireWanted();
      long began = System.nanoTime();
      var response = new FileResponse(execute(request, budget), meter, abort);
      meter.answeredAfter(System.nanoTime() - began);
      meter.took(response.headBytes());
      return response;
    } catch (IOException | RuntimeException failure) {
      abort.run();
      meter.requireWanted();
      throw failure;
    }
  }

  private ClassicHttpResponse execute(HttpUriRequestBase request, OptionalLong budget)
      throws RefusedRead {
    try {
      return client.send(server.upstream(), request, budget);
    } catch (IOException failure) {
      throw HttpFailures.unanswered(failure);
    }
  }
}
