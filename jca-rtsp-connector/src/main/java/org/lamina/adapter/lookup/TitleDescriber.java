package org.lamina.adapter.lookup;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.LookupListener;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.DescribedTitle;
import org.lamina.adapter.source.Sources;
import org.lamina.adapter.source.peer.PeerConnections;
import org.lamina.media.Refusal;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/**
 * Has titles described by their origin, or by peers while that is out of reach. All who ask
 * meanwhile share one request.
 */
final class TitleDescriber {
  private final Sources sources;
  private final PeerConnections peers;
  private final TokenCheck tokens;
  private final Executor workers;
  private final LookupListener beans;
  private final Map<TitleQuery, CompletableFuture<Title>> open = new ConcurrentHashMap<>();

  TitleDescriber(
      Sources sources,
      PeerConnections peers,
      TokenCheck tokens,
      Executor workers,
      LookupListener beans) {
    this.sources = sources;
    this.peers = peers;
    this.tokens = tokens;
    this.workers = workers;
    this.beans = beans;
  }

  /**
   * Asks the origin alone, and tells nobody.
   *
   * @param toFill the title, if a fill of it is likely to follow
   */
  CompletableFuture<Description> describe(
      Upstream upstream, String path, List<String> hops, @Nullable TitleName toFill) {
    return open(upstream, path, hops)
        .thenApply(
            described -> {
              if (toFill == null) {
                described.release(() -> {});
              } else {
                described.keepForFill(toFill);
              }
              return described.description();
            });
  }

  /** As {@link Sources#describe}, if a viewer could ask for the path. */
  CompletableFuture<DescribedTitle> open(Upstream upstream, String path, List<String> hops) {
    // A local source keeps paths inside its folder by itself, and names the file that it lacks.
    return Async.now(() -> upstream.is(Capability.LOCAL) ? path : TitlePaths.requireTitle(path))
        .thenCompose(valid -> sources.describe(upstream, path, hops));
  }

  /** Completes with the title as the beans know it once they have its description. */
  CompletableFuture<Title> describe(TitleQuery query, List<String> hops, boolean toFill) {
    CompletableFuture<Title> mine = new CompletableFuture<>();
    CompletableFuture<Title> shared = open.putIfAbsent(query, mine);
    if (shared != null) {
      return shared;
    }
    Async.then(
        noteRefusal(
            query, ask(query, hops, toFill).whenComplete((found, failure) -> open.remove(query))),
        Runnable::run,
        mine::complete,
        mine::completeExceptionally);
    return mine;
  }

  /** The reason is kept before the viewer is answered, so that whoever looks next finds it. */
  <T> CompletableFuture<T> noteRefusal(TitleQuery query, CompletableFuture<T> answer) {
    return answer.exceptionallyCompose(
        failure ->
            Async.on(
                workers,
                () -> {
                  Refusal cause = Async.refusal(failure);
                  boolean unplayable =
                      query.upstream().is(Capability.SINGLE_LAYERS)
                          && cause.is(Refusal.Kind.UNPLAYABLE);
                  Trouble.Kind kind =
                      unplayable ? Trouble.Kind.UNPLAYABLE : Trouble.Kind.NOT_DESCRIBED;
                  beans.troubled(query.name(), new Trouble(kind, cause.getMessage()));
                  throw cause;
                }));
  }

  private CompletableFuture<Title> ask(TitleQuery query, List<String> hops, boolean toFill) {
    return describe(query.upstream(), query.path(), hops, toFill ? query.name() : null)
        .exceptionallyCompose(
            failure ->
                query.upstream().is(Capability.LOCAL)
                    ? withoutFile(query, Async.refusal(failure))
                    : fromPeers(query, Async.refusal(failure)))
        .thenCompose(
            description ->
                Async.on(
                    workers,
                    () -> beans.titleDescribed(query.name(), query.upstream(), description)));
  }

  private CompletableFuture<Description> withoutFile(TitleQuery query, Refusal cause) {
    Title cached = query.ask().stale();
    return Async.on(
        workers,
        () -> {
          if (cached != null && cause.is(Refusal.Kind.NOT_FOUND)) {
            beans.titleOutdated(cached, "its file is no longer in the library");
          }
          throw cause;
        });
  }

  /** With its origin out of reach, a title still plays as far as peers have it. */
  private CompletableFuture<Description> fromPeers(TitleQuery query, Refusal cause) {
    boolean tokenHolds = tokens.holdsDespite(query.name(), query.path(), cause);
    return !cause.kind().isOutage() || !tokenHolds
        ? CompletableFuture.failedFuture(cause)
        : peers
            .describe(query.name())
            .thenCompose(found -> Async.now(() -> found.orElseThrow(() -> cause)));
  }
}
