package org.lamina.rtsp.viewer;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import org.lamina.rtsp.api.Description;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.Lookup;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.api.RtspListener;
import org.lamina.rtsp.api.Title;
import org.lamina.rtsp.fill.Feeds;
import org.lamina.rtsp.message.Printable;
import org.lamina.rtsp.origin.Dialer;
import org.lamina.rtsp.runtime.Async;
import org.lamina.rtsp.runtime.Network;

/** Settles whether a title whose lifetime is over can still be served. */
final class Revalidation {
  /** An origin that has just failed is not waited for again by every viewer. */
  private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(30);

  private static final Logger LOG = Logger.getLogger(Revalidation.class.getName());

  private final Network network;
  private final Feeds feeds;
  private final Executor workers;
  private final RtspListener beans;
  private final Map<String, Long> failedAt = new ConcurrentHashMap<>();

  Revalidation(Network network, Dialer dialer, Executor workers, RtspListener beans) {
    this.network = network;
    this.workers = workers;
    this.beans = beans;
    feeds = new Feeds(dialer);
  }

  boolean isOriginDown(Title stale) {
    Long at = failedAt.get(stale.name().origin());
    return at != null && System.nanoTime() - at < GRACE_NANOS;
  }

  /** Drops the title if the origin has other footage under the same description. */
  CompletableFuture<Description> check(Lookup.Ask ask, Description described) {
    Title stale = ask.stale();
    Landmark proof = ask.proof();
    if (stale == null || proof == null || !stale.description().equals(described)) {
      return CompletableFuture.completedFuture(described);
    }
    return feeds
        .differs(stale, ask.upstream(), proof, network.nextLoop())
        .thenApplyAsync(
            differs -> {
              if (differs) {
                beans.outdated(stale, "the origin has other footage at " + proof.time() + " s");
              }
              return described;
            },
            workers);
  }

  /** The stale title, unless the origin has said that it is gone, or not for this viewer. */
  CompletableFuture<Title> without(Title stale, Refusal cause) {
    if (cause.status() == 404) {
      return Async.on(
          workers,
          () -> {
            beans.outdated(stale, cause.getMessage());
            throw cause;
          });
    }
    if (cause.status() == 403) {
      return CompletableFuture.failedFuture(cause);
    }
    if (cause.status() == 504) {
      failedAt.put(stale.name().origin(), System.nanoTime());
    }
    LOG.warning(() -> Printable.of(stale.name() + " is served unchecked: " + cause.getMessage()));
    return CompletableFuture.completedFuture(stale);
  }
}
