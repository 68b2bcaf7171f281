package org.lamina.adapter.lookup;

import com.github.benmanes.caffeine.cache.Ticker;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.LookupListener;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Network;
import org.lamina.adapter.source.Sources;
import org.lamina.adapter.source.origin.OriginRegistry;
import org.lamina.adapter.source.origin.TokenPaths;
import org.lamina.adapter.source.peer.PeerConnections;
import org.lamina.media.Refusal;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** Finds titles: from the beans, or from the origin with one DESCRIBE for all who ask meanwhile. */
public final class TitleResolver {
  /** A title, and the viewer as the beans have let it in to that. */
  public record Found(Title title, Viewer viewer) {}

  private record Question(TitleName name, String path, Lookup.Ask ask) {
    Upstream upstream() {
      return ask.upstream();
    }
  }

  private static final String OVERWRITTEN =
      "the origin no longer has this pinned recording, and so cannot judge a token;"
          + " it plays for a viewer account or a signed address";

  private final Sources sources;
  private final TokenPaths paths;
  private final Executor workers;
  private final LookupListener beans;
  private final PeerConnections peers;

  private final Revalidation revalidation;
  private final TokenCheck tokens;
  private final Map<Question, CompletableFuture<Title>> open = new ConcurrentHashMap<>();

  public TitleResolver(
      Network network,
      Sources sources,
      OriginRegistry origins,
      TokenPaths paths,
      Executor workers,
      LookupListener beans,
      PeerConnections peers) {
    this.sources = sources;
    this.paths = paths;
    this.workers = workers;
    this.beans = beans;
    this.peers = peers;
    tokens = new TokenCheck(origins::upstreamOf, Ticker.systemTicker());
    revalidation = new Revalidation(network, sources, paths, workers, beans, tokens);
  }

  /** Completes with the viewer as the beans have let it in. */
  public CompletableFuture<Viewer> admit(
      TitleName name, Viewer viewer, ViewerCredentials credentials) {
    return Async.on(workers, () -> beans.admit(name, viewer, credentials));
  }

  /** Admits a viewer to a title that it has had described, and checks its token again. */
  public CompletableFuture<Viewer> admitAgain(TitleRequest request) {
    return admit(request.name(), request.viewer(), request.credentials())
        .thenCompose(admitted -> checkToken(request, admitted).thenApply(holds -> admitted));
  }

  /** Admits the viewer and finds its title, in one turn of a worker if the title is known. */
  public CompletableFuture<Found> find(TitleRequest request) {
    return Async.begin(
        workers,
        () -> {
          Viewer admitted = beans.admit(request.name(), request.viewer(), request.credentials());
          return lookUp(request, admitted)
              .thenApply(
                  title -> {
                    paths.offered(request.name(), request.path());
                    return new Found(title, admitted);
                  });
        });
  }

  private CompletableFuture<Title> lookUp(TitleRequest request, Viewer viewer) throws Refusal {
    Lookup lookup = beans.lookUp(request.name(), viewer);
    if (lookup instanceof Lookup.Known known) {
      return checkToken(request, viewer).thenApply(holds -> known.title());
    }
    List<String> hops = request.hops();
    var question = new Question(request.name(), request.path(), (Lookup.Ask) lookup);
    // With nothing cached, the DESCRIBE that finds the title is the token's check too.
    return question.ask().stale() == null
        ? resolve(question, hops, hops.isEmpty())
        : checkToken(request, viewer).thenCompose(holds -> resolve(question, hops, hops.isEmpty()));
  }

  /**
   * An origin that has overwritten a pinned recording can judge no token for it. That counts as an
   * outage, in which the node's own word for a viewer will do too.
   */
  private CompletableFuture<Boolean> checkToken(TitleRequest request, Viewer viewer) {
    return tokens
        .check(request.name().origin(), request.path(), upstream -> judgeToken(request, upstream))
        .exceptionallyCompose(
            failure ->
                viewer.credential() != null
                        && Async.refusal(failure).getMessage().equals(OVERWRITTEN)
                    ? CompletableFuture.completedFuture(true)
                    : CompletableFuture.failedFuture(Async.refusal(failure)));
  }

  private CompletableFuture<?> judgeToken(TitleRequest request, Upstream upstream) {
    return describe(upstream, request.path(), request.hops(), null)
        .thenRun(() -> paths.accepted(request.name(), request.path()))
        .exceptionallyCompose(
            failure ->
                Async.on(
                    workers,
                    () -> {
                      Refusal cause = Async.refusal(failure);
                      throw Revalidation.isGone(cause) && beans.isPermanent(request.name())
                          ? new Refusal(Refusal.Kind.SOURCE_FAILED, OVERWRITTEN)
                          : cause;
                    }));
  }

  /** For the node itself. A path with no token gets the one that a fill would try first. */
  public CompletableFuture<Title> resolve(TitleName name, String path, Lookup.Ask ask) {
    String signed = path.equals(name.path()) ? paths.pathsOf(name).get(0) : path;
    return resolve(new Question(name, signed, ask), List.of(), false);
  }

  /**
   * @param toFill whether a fill is likely to follow at once
   */
  private CompletableFuture<Title> resolve(Question question, List<String> hops, boolean toFill) {
    Title stale = question.ask().stale();
    return stale == null || question.upstream().is(Capability.LOCAL)
        ? describe(question, hops, toFill)
        : revalidation.check(stale, question.ask(), question.path(), hops);
  }

  /** Asks an origin, for a path that a viewer could ask for too. */
  public CompletableFuture<Description> describe(Upstream upstream, String path) {
    return describe(upstream, path, List.of(), null);
  }

  /**
   * @param toFill the title, if a fill of it is likely to follow
   */
  private CompletableFuture<Description> describe(
      Upstream upstream, String path, List<String> hops, @Nullable TitleName toFill) {
    // A local source keeps paths inside its folder by itself, and names the file that it lacks.
    return Async.now(() -> upstream.is(Capability.LOCAL) ? path : TitlePaths.requireTitle(path))
        .thenCompose(valid -> sources.describe(upstream, path, hops))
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

  private CompletableFuture<Title> describe(Question question, List<String> hops, boolean toFill) {
    CompletableFuture<Title> mine = new CompletableFuture<>();
    CompletableFuture<Title> shared = open.putIfAbsent(question, mine);
    if (shared != null) {
      return shared;
    }
    Async.then(
        ask(question, hops, toFill).whenComplete((found, failure) -> open.remove(question)),
        Runnable::run,
        mine::complete,
        refusal -> workers.execute(() -> refuse(question, refusal, mine)));
    return mine;
  }

  /** The reason is kept before the viewer is answered, so that whoever looks next finds it. */
  private void refuse(Question question, Refusal cause, CompletableFuture<Title> answer) {
    boolean unplayable =
        question.upstream().is(Capability.LOCAL) && cause.is(Refusal.Kind.UNPLAYABLE);
    try {
      beans.troubled(
          question.name(),
          new Trouble(
              unplayable ? Trouble.Kind.UNPLAYABLE : Trouble.Kind.NOT_DESCRIBED,
              cause.getMessage()));
    } finally {
      answer.completeExceptionally(cause);
    }
  }

  private CompletableFuture<Title> ask(Question question, List<String> hops, boolean toFill) {
    return describe(question.upstream(), question.path(), hops, toFill ? question.name() : null)
        .thenApply(
            description -> {
              paths.accepted(question.name(), question.path());
              tokens.accepted(question.name().origin(), question.path());
              return description;
            })
        .exceptionallyCompose(
            failure ->
                question.upstream().is(Capability.LOCAL)
                    ? withoutFile(question, Async.refusal(failure))
                    : fromPeers(question, Async.refusal(failure)))
        .thenCompose(description -> tell(question, description));
  }

  private CompletableFuture<Description> withoutFile(Question question, Refusal cause) {
    Title cached = question.ask().stale();
    return Async.on(
        workers,
        () -> {
          if (cached != null && cause.is(Refusal.Kind.NOT_FOUND)) {
            beans.outdated(cached, "its file is no longer in the library");
          }
          throw cause;
        });
  }

  private CompletableFuture<Title> tell(Question question, Description description) {
    return Async.on(
        workers, () -> beans.described(question.name(), question.upstream(), description));
  }

  /** With its origin out of reach, a title still plays as far as peers have it. */
  private CompletableFuture<Description> fromPeers(Question question, Refusal cause) {
    boolean tokenHolds = tokens.holdsDespite(question.name().origin(), question.path(), cause);
    return !cause.kind().isOutage() || !tokenHolds
        ? CompletableFuture.failedFuture(cause)
        : peers
            .describe(question.name())
            .thenCompose(found -> Async.now(() -> found.orElseThrow(() -> cause)));
  }
}
