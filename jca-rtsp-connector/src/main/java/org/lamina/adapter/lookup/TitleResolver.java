package org.lamina.adapter.lookup;

import com.github.benmanes.caffeine.cache.Ticker;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.LookupListener;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Network;
import org.lamina.adapter.source.Source;
import org.lamina.adapter.source.Sources;
import org.lamina.adapter.source.origin.OriginRegistry;
import org.lamina.adapter.source.origin.TokenPaths;
import org.lamina.adapter.source.peer.PeerConnections;
import org.lamina.media.Refusal;
import org.lamina.media.block.BlockOutline;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** Admits a viewer, and finds its title: among those that the beans know, or at the origin. */
public final class TitleResolver {
  /** A title, and its viewer with the account by which the beans have admitted it. */
  public record Found(Title title, Viewer viewer) {}

  private final Sources sources;
  private final OriginRegistry origins;
  private final TokenPaths paths;
  private final Executor workers;
  private final LookupListener beans;
  private final TitleDescriber describer;

  private final Revalidation revalidation;
  private final TokenCheck tokens;
  private final TokenJudge judge;

  public TitleResolver(
      Network network,
      Sources sources,
      OriginRegistry origins,
      TokenPaths paths,
      Executor workers,
      LookupListener beans,
      PeerConnections peers) {

    this.sources = sources;
    this.origins = origins;
    this.paths = paths;
    this.workers = workers;
    this.beans = beans;

    tokens = new TokenCheck(origins::upstreamOf, paths, Ticker.systemTicker());
    describer = new TitleDescriber(sources, peers, tokens, workers, beans);
    judge =
        new TokenJudge(
            describer,
            workers,
            beans,
            (millis, task) -> Async.later(network.nextLoop(), millis, task));
    revalidation = new Revalidation(network, sources, workers, beans, tokens);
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
    var query = new TitleQuery(request.name(), request.path(), (Lookup.Ask) lookup);
    CompletableFuture<Boolean> checked = checkToken(request, viewer);
    return (query.ask().stale() == null ? describer.noteRefusal(query, checked) : checked)
        .thenCompose(holds -> resolve(query, hops, hops.isEmpty()));
  }

  private CompletableFuture<Boolean> checkToken(TitleRequest request, Viewer viewer) {
    return tokens
        .check(
            request.name(),
            request.path(),
            viewer.credential() != null,
            upstream -> judge.ask(request, upstream))
        .exceptionallyCompose(
            failure ->
                Async.on(
                    workers,
                    () -> {
                      Refusal cause = Async.refusal(failure);
                      if (cause.is(Refusal.Kind.FORBIDDEN)) {
                        beans.tokenRefused(request.name(), viewer, cause.getMessage());
                      }
                      throw cause;
                    }));
  }

  /** A check of a token that waits for a session asks for one again. Other ids are ignored. */
  public void wake(UUID check) {
    judge.wake(check);
  }

  /** For the node itself. A path with no token gets the one that a fill would try first. */
  public CompletableFuture<Title> resolve(TitleName name, String path, Lookup.Ask ask) {
    String signed = path.equals(name.path()) ? paths.pathsOf(name).get(0) : path;
    return resolve(new TitleQuery(name, signed, ask), List.of(), false);
  }

  /**
   * @param toFill whether a fill is likely to follow at once
   */
  private CompletableFuture<Title> resolve(TitleQuery query, List<String> hops, boolean toFill) {
    Title stale = query.ask().stale();
    return stale == null || query.upstream().is(Capability.LOCAL)
        ? describer.describe(query, hops, toFill)
        : revalidation.check(stale, query.ask(), query.path(), hops);
  }

  /** As {@link Source#outline}. It waits for the beans. */
  public CompletableFuture<List<BlockOutline>> outline(Title title, Viewer viewer) throws Refusal {
    Upstream upstream =
        beans.lookUp(title.name(), viewer) instanceof Lookup.Ask ask
            ? ask.upstream()
            : origins.upstreamOf(title.name().origin()).orElse(null);
    return upstream == null
        ? CompletableFuture.completedFuture(List.of())
        : sources.of(upstream).outline(upstream, title);
  }

  /** Asks an origin, for a path that a viewer could ask for too. */
  public CompletableFuture<Description> describe(Upstream upstream, String path) {
    return describer.describe(upstream, path, List.of(), null);
  }
}
