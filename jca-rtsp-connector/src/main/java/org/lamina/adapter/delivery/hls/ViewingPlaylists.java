package org.lamina.adapter.delivery.hls;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.HlsReply;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.hls.KnownBlocks;
import org.lamina.media.hls.Ladder;
import org.lamina.media.hls.LivePlan;
import org.lamina.media.hls.MediaPlaylist;
import org.lamina.media.hls.MultivariantPlaylist;
import org.lamina.media.hls.Presentation;
import org.lamina.media.hls.Rendition;
import org.lamina.media.hls.SegmentPlan;
import org.lamina.media.hls.Survey;
import org.lamina.media.layering.Layering;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Title;

/**
 * One viewing's playlists and initialization segments. What they rest on is settled once, so a
 * title's never change. Used only by the tasks of the viewing's executor.
 */
final class ViewingPlaylists {
  /** A plan with more segments is large enough to be shared, though it may be a minute old. */
  private static final int LARGE_PLAN = 2000;

  /** Of a title with an end there is a plan, and of a live source a window. */
  private record Settled(
      Survey survey, Ladder offered, @Nullable SegmentPlan plan, @Nullable LiveWindow window) {}

  private final Title title;
  private final Tracks tracks;
  private final ViewingBlocks source;
  private final SendRate rate;
  private final Supplier<CompletableFuture<KnownBlocks>> knownBlocks;
  private final Cache<Title, SegmentPlan> largePlans;
  private final Consumer<Refusal> failed;
  private @Nullable CompletableFuture<Settled> settled;

  /** {@code failed} is told if the title cannot be played, or its live source breaks off. */
  ViewingPlaylists(
      Title title,
      Tracks tracks,
      ViewingBlocks source,
      SendRate rate,
      Supplier<CompletableFuture<KnownBlocks>> knownBlocks,
      Cache<Title, SegmentPlan> largePlans,
      Consumer<Refusal> failed) {
    this.title = title;
    this.tracks = tracks;
    this.source = source;
    this.rate = rate;
    this.knownBlocks = knownBlocks;
    this.largePlans = largePlans;
    this.failed = failed;
  }

  /** {@code address} gives that of a viewing's file. */
  CompletableFuture<HlsReply> multivariant(
      boolean browser, UnaryOperator<String> address, Map<String, String> data) {
    return settled()
        .thenApply(
            known -> {
              Presentation presentation = known.survey.presentation();
              Map<String, String> all = new TreeMap<>(data);
              if (!presentation.leftOut().isEmpty()) {
                all.put("left-out", presentation.leftOut());
              }
              long keyFrames = rate.mayThin() ? known.survey.keyFrameRate() : 0;
              return HlsReplies.playlist(
                  new MultivariantPlaylist(presentation, browser, address)
                      .text(known.offered, keyFrames, all));
            });
  }

  CompletableFuture<HlsReply> media(Rendition rendition, String query) {
    return settled()
        .thenCompose(
            known ->
                known.plan == null
                    ? requireNonNull(known.window).playlist(rendition, query)
                    : completedFuture(
                        new MediaPlaylist(
                            rendition,
                            query,
                            known.plan,
                            known.plan.targetSeconds(),
                            0,
                            MediaPlaylist.Type.WHOLE)))
        .thenApply(HlsReplies::playlist);
  }

  CompletableFuture<HlsReply> initSegment(Rendition rendition) {
    return settled()
        .thenCompose(
            known ->
                Async.now(
                    () ->
                        HlsReplies.whole(
                            rendition.kind().mediaType(),
                            known
                                .survey
                                .presentation()
                                .initSegment(rendition)
                                .orElseThrow(
                                    () ->
                                        new Refusal(
                                            Refusal.Kind.NOT_FOUND,
                                            "the rendition has no initialization segment")))));
  }

  void close(Refusal cause) {
    if (settled != null) {
      Async.then(
          settled,
          Runnable::run,
          known -> Optional.ofNullable(known.window).ifPresent(window -> window.close(cause)),
          never -> {});
      settled.completeExceptionally(cause);
    }
  }

  private CompletableFuture<Settled> settled() {
    if (settled == null) {
      CompletableFuture<Settled> settling = knownBlocks.get().thenCompose(this::settle);
      settled = settling;
      Async.then(settling, Runnable::run, known -> {}, failed);
    }
    return requireNonNull(settled);
  }

  /** A title of which only later parts are cached plays those without its origin. */
  private CompletableFuture<Settled> settle(KnownBlocks known) {
    if (known.cachedOnlyLater() && !Presentation.needsKeyFrame(tracks)) {
      return Async.now(() -> settle(known, null));
    }
    return FirstBlock.await(source, Layering.count(tracks), title.description().duration() == null)
        .thenCompose(
            first ->
                Async.now(
                    () -> {
                      try {
                        return settle(known, first);
                      } finally {
                        first.release();
                      }
                    }));
  }

  private Settled settle(KnownBlocks known, @Nullable SharedBlock first) throws Refusal {
    BlockFrames frames = first == null ? null : first.frames();
    Survey survey = Survey.of(tracks, known, frames);
    Ladder offered = rate.admit(survey.ladder());
    MediaTime duration = title.description().duration();
    if (duration == null) {
      return new Settled(survey, offered, null, follow(survey, requireNonNull(first)));
    }
    SegmentPlan plan = largePlans.getIfPresent(title);
    if (plan == null) {
      plan = survey.plan(duration, known, frames);
      if (plan.size() > LARGE_PLAN) {
        largePlans.put(title, plan);
      }
    }
    return new Settled(survey, offered, plan, null);
  }

  /**
   * Numbers start from the clock, so that they still rise for a player whose viewing has expired.
   */
  private LiveWindow follow(Survey survey, SharedBlock first) {
    Presentation presentation = survey.presentation();
    int target = (int) Math.max(2, Math.round(Math.min(survey.step(), 4_000_000) / 1e6));
    var plan =
        new LivePlan(
            presentation.paceTrack(),
            presentation.video() != null,
            first.frames().end() == null ? 2 : target,
            Instant.now().getEpochSecond() % 1_000_000_000);
    var window = new LiveWindow(source, plan, Layering.count(tracks), failed);
    window.follow(first, 0);
    return window;
  }
}
