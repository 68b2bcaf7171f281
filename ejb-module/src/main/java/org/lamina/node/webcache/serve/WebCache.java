package org.lamina.node.webcache.serve;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.lamina.adapter.api.Upstream;
import org.lamina.node.webcache.fetch.FutureSteps;
import org.lamina.node.webcache.fetch.ObjectAddress;
import org.lamina.node.webcache.rules.CacheRules;
import org.lamina.node.webcache.rules.ForwardedFields;
import org.lamina.node.webcache.rules.HeaderFields;
import org.lamina.node.webcache.rules.WebName;
import org.lamina.node.webcache.rules.WebRefusal;
import org.lamina.node.webcache.rules.WebRequest;
import org.lamina.node.webcache.store.Slices;
import org.lamina.node.webcache.store.WebStore;

/** A shared HTTP cache, in which concurrent misses share one request to the origin. */
public final class WebCache {
  /** How often a request waits behind others that turn out to fetch another variant. */
  private static final int MAX_WAITS = 4;

  /** Half of what the HTTP ports take, so that one origin leaves room for hits and for others. */
  private static final int MISSES_PER_ORIGIN = 2048;

  private final WebStore store;
  private final Clock clock;
  private final Executor workers;
  private final SharedDownloads downloads;
  private final SliceLoader loader;
  private final RequestCollapser collapser = new RequestCollapser();
  private final Map<String, Semaphore> misses = new ConcurrentHashMap<>();

  /** Unlike any other node's, so that a request which comes back is recognised. */
  private final String via = "1.1 lamina-" + UUID.randomUUID().toString().substring(0, 8);

  /** The workers read and write the disk, and wait for nothing else. */
  public WebCache(WebStore store, Clock clock, Executor workers) {
    this.store = store;
    this.clock = clock;
    this.workers = workers;
    this.downloads = new SharedDownloads(store, clock);
    this.loader = new SliceLoader(store);
  }

  /** Completes once the status and the fields are known, or fails with a {@link WebRefusal}. */
  public CompletableFuture<WebResponse> answer(
      WebRequest request, Upstream origin, ObjectAddress address) {
    if (request.fields().joined("Via").contains(via)) {
      return failedFuture(new WebRefusal(508, "The origin's URL leads back to this node"));
    }
    HeaderFields outgoing =
        ForwardedFields.toOrigin(request.fields(), origin.credentials() != null)
            .appending("Via", via);
    int grain = store.index().limit() > 0 ? Slices.BYTES : 1;
    var toOrigin = new OriginRequest(request, outgoing, address, grain);
    String source = origin.url().toString();
    WebName name = request.name().stored();
    var lookup =
        new CacheLookup(request, name, source, toOrigin, store, downloads, loader, workers, clock);
    return FutureSteps.startOn(workers, () -> lookUp(request, lookup))
        .thenApply(
            answer -> {
              HeaderFields fields =
                  ForwardedFields.toViewer(answer.fields(), request.name(), origin.url());
              return new WebResponse(answer.status(), fields.appending("Via", via), answer.body());
            });
  }

  private CompletableFuture<WebResponse> lookUp(WebRequest request, CacheLookup lookup) {
    Optional<WebResponse> ready = lookup.withoutOrigin(false);
    if (ready.isPresent() && ready.get().body().isCached()) {
      return completedFuture(ready.get());
    }
    if (ready.isEmpty() && CacheRules.onlyIfCached(request.fields())) {
      return failedFuture(
          new WebRefusal(
              504, "The object is not in the cache, and the request says only-if-cached"));
    }
    Semaphore room =
        misses.computeIfAbsent(request.name().origin(), first -> new Semaphore(MISSES_PER_ORIGIN));
    if (!room.tryAcquire()) {
      ready.ifPresent(joined -> joined.body().close(false));
      return failedFuture(new WebRefusal(503, "Too many requests are waiting for this origin"));
    }
    return FutureSteps.start(() -> or(ready, () -> collapse(request, lookup, 0)))
        .whenComplete(
            (answer, failure) -> {
              if (failure != null) {
                room.release();
              }
            })
        .thenApply(
            answer ->
                new WebResponse(
                    answer.status(), answer.fields(), new MissBody(answer.body(), room)));
  }

  private CompletableFuture<WebResponse> collapse(
      WebRequest request, CacheLookup lookup, int waits) {
    if (request.isHead() || waits == MAX_WAITS) {
      return lookup.fromOrigin();
    }
    Optional<CompletableFuture<Void>> othersTurn = collapser.take(request.name());
    if (othersTurn.isEmpty()) {
      // Another's turn may have ended since the first look.
      return FutureSteps.start(() -> or(lookup.withoutOrigin(true), lookup::fromOrigin))
          .whenComplete((answer, failure) -> collapser.end(request.name()));
    }
    Supplier<CompletableFuture<WebResponse>> alone =
        () -> lookup.lacksVariant() ? collapse(request, lookup, waits + 1) : lookup.fromOrigin();
    return othersTurn
        .get()
        .thenComposeAsync(ended -> or(lookup.withoutOrigin(true), alone), workers);
  }

  private static CompletableFuture<WebResponse> or(
      Optional<WebResponse> ready, Supplier<CompletableFuture<WebResponse>> later) {
    return ready.map(CompletableFuture::completedFuture).orElseGet(later);
  }

  /** Counts among its origin's misses until it is closed. */
  private record MissBody(ResponseBody body, Semaphore room) implements ResponseBody {
    @Override
    public CompletableFuture<Optional<ByteBuffer>> next() {
      return body.next();
    }

    @Override
    public boolean isCached() {
      return body.isCached();
    }

    @Override
    public void close(boolean whole) {
      room.release();
      body.close(whole);
    }
  }
}
