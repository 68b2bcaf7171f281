package org.lamina.adapter.delivery.hls;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.HlsReply;
import org.lamina.adapter.api.HlsRequest;
import org.lamina.adapter.api.SourceKind;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.lookup.TitleRequest;
import org.lamina.adapter.lookup.TitleResolver;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.origin.OriginRegistry;
import org.lamina.media.Refusal;
import org.lamina.media.frame.Tracks;
import org.lamina.media.hls.Presentation;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/**
 * Finds each request's viewing. {@code index.m3u8} starts one, and so does a request whose viewing
 * has expired: its viewer is admitted anew. Safe on any thread, and no call waits.
 */
public final class HlsRequests {
  /** So that one silent origin cannot take all the responses that the HTTP ports keep open. */
  private static final int MAX_UNANSWERED = 2048;

  /** A key is good only for the title, the host and the proof with which it was admitted. */
  private record Pass(
      String key,
      TitleName name,
      InetAddress host,
      boolean forwarded,
      @Nullable String signature) {}

  private final TitleResolver titles;
  private final OriginRegistry origins;
  private final HlsViewings viewings;
  private final Map<Pass, CompletableFuture<HlsViewing>> byPass = new ConcurrentHashMap<>();
  private final Quota<String> unanswered = new Quota<>(MAX_UNANSWERED);
  private volatile boolean admitting;

  public HlsRequests(TitleResolver titles, OriginRegistry origins, HlsViewings viewings) {
    this.titles = titles;
    this.origins = origins;
    this.viewings = viewings;
  }

  /** Until this is called, every request is refused. */
  public void admit() {
    admitting = true;
  }

  /** Fails with a {@link Refusal}, which names no token. */
  public CompletableFuture<HlsReply> answer(HlsRequest request) {
    return Async.begin(
        Runnable::run,
        () -> {
          if (!admitting) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, "the node is starting");
          }
          HlsAddress address = HlsAddress.parse(request.target(), origins::dialectOf);
          String origin = address.name().origin();
          if (!unanswered.take(origin)) {
            throw new Refusal(
                Refusal.Kind.UNAVAILABLE,
                MAX_UNANSWERED + " requests wait for the origin " + origin + " already");
          }
          return Async.begin(Runnable::run, () -> answer(address, request))
              .whenComplete((reply, refusal) -> unanswered.giveBack(origin));
        });
  }

  private CompletableFuture<HlsReply> answer(HlsAddress address, HlsRequest request)
      throws Refusal {
    String key =
        address.key() == null ? UUID.randomUUID().toString().replace("-", "") : address.key();

    Viewer viewer = request.viewer().overHttp(request.forwarded());
    var pass =
        new Pass(
            key,
            address.name(),
            viewer.address().getAddress(),
            request.forwarded(),
            request.credentials().signature());
    if (address.file().equals(HlsViewing.END) && !byPass.containsKey(pass)) {
      return completedFuture(HlsReplies.empty());
    }
    var starting = new CompletableFuture<HlsViewing>();
    CompletableFuture<HlsViewing> known = byPass.putIfAbsent(pass, starting);
    if (known != null) {
      return known
          .thenCompose(viewing -> asItsOwner(viewing, viewer, request))
          .thenCompose(
              viewing ->
                  Async.begin(
                      Runnable::run,
                      () -> {
                        requireEdition(address, viewing.identity().title());
                        return viewings.answer(viewing, address);
                      }));
    }
    Runnable forget = () -> byPass.remove(pass, starting);
    Async.then(
        start(
            key,
            address,
            new TitleRequest(
                address.name(), address.path(), viewer, request.credentials(), List.of()),
            forget),
        Runnable::run,
        starting::complete,
        refusal -> {
          forget.run();
          starting.completeExceptionally(refusal);
        });
    return starting.thenCompose(viewing -> viewing.answer(address));
  }

  /** Many viewers may share a host, so an account's viewing takes its password each time. */
  private CompletableFuture<HlsViewing> asItsOwner(
      HlsViewing viewing, Viewer viewer, HlsRequest request) {
    String owner = viewing.identity().viewer().account();
    return owner == null
        ? completedFuture(viewing)
        : titles
            .admit(viewing.identity().title().name(), viewer, request.credentials())
            .thenCompose(
                asker ->
                    asker.account() == null || owner.equals(asker.account())
                        ? completedFuture(viewing)
                        : failedFuture(
                            new Refusal(
                                Refusal.Kind.FORBIDDEN, "the viewing belongs to another account")));
  }

  private CompletableFuture<HlsViewing> start(
      String key, HlsAddress address, TitleRequest request, Runnable whenEnded) {
    long askedAt = System.nanoTime();
    UUID id = HlsViewings.newId(key);
    return viewings
        .unlessCutOff(id)
        .thenCompose(allowed -> titles.find(request))
        .thenCompose(
            found ->
                Async.begin(
                    Runnable::run,
                    () -> {
                      requireEdition(address, found.title());
                      Tracks tracks = Tracks.of(found.title().description());
                      Presentation.requirePlayable(tracks);
                      boolean stock =
                          origins
                              .upstreamOf(address.name().origin())
                              .filter(origin -> !origin.is(SourceKind.Capability.SINGLE_LAYERS))
                              .isPresent();
                      return viewings.start(
                          new HlsViewing.Identity(id, key, found.title(), tracks, found.viewer()),
                          stock,
                          askedAt,
                          whenEnded);
                    }));
  }

  /** A live source has only the present, so its playlists hold for whatever edition that is. */
  private static void requireEdition(HlsAddress address, Title title) throws Refusal {
    boolean presentOnly = title.description().duration() == null;
    if (address.edition() != null && !address.edition().equals(title.edition()) && !presentOnly) {
      throw new Refusal(
          Refusal.Kind.GONE, "the title has changed since this playlist was made; load it again");
    }
  }
}
