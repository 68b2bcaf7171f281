package org.lamina.adapter.source.rtsp;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.rtsp.client.OriginSession;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.time.Landmark;
import org.lamina.media.title.Title;

/**
 * Tells whether an origin that gives no validator still has a cached title's footage. It looks for
 * one or two key frames. If the origin's position is too vague to settle that, it looks for the
 * earliest known frame in a second session, since any origin can be trusted to play from the start.
 */
record FootageCheck(SegmentFolder folder, Executor workers) {
  /**
   * Completes, once the origin has let go, with the change in words. It is empty if there is none,
   * or the title has no fingerprint to tell by. It fails if the origin does not show its footage.
   *
   * @param described a session that has described the title; it is closed
   */
  CompletableFuture<Optional<String>> findChange(
      Title title, Lookup.Samples samples, OriginSession described, Supplier<OriginSession> more) {
    return Async.begin(
        described.loop(),
        () -> {
          Tracks tracks = Tracks.of(title.description());
          Landmark keyFrame = samples.keyFrame();
          if (keyFrame == null) {
            return atTheStart(tracks, samples.first(), described);
          }
          return SpotCheck.quick(described, tracks, keyFrame)
              .thenCompose(
                  verdict ->
                      switch (verdict) {
                        case UNSURE -> atTheStart(tracks, samples.first(), more.get());
                        case FOUND -> atTheEnd(tracks, samples.last(), more);
                        case MISSING -> Async.now(() -> change(verdict, keyFrame));
                      });
        });
  }

  /** One key frame has been found, so an origin that does not show this one fails nothing. */
  private static CompletableFuture<Optional<String>> atTheEnd(
      Tracks tracks, @Nullable Landmark last, Supplier<OriginSession> more) {
    if (last == null) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
    return SpotCheck.quick(more.get(), tracks, last)
        .thenCompose(
            verdict ->
                verdict == SpotCheck.Verdict.MISSING
                    ? Async.now(() -> change(verdict, last))
                    : CompletableFuture.completedFuture(Optional.empty()));
  }

  private CompletableFuture<Optional<String>> atTheStart(
      Tracks tracks, Block first, OriginSession session) {
    return Async.on(workers, () -> earliest(tracks, first))
        .thenComposeAsync(
            known -> {
              if (known.isEmpty()) {
                session.close(() -> {});
                return CompletableFuture.completedFuture(Optional.empty());
              }
              return SpotCheck.thorough(session, tracks, known.get())
                  .thenCompose(verdict -> Async.now(() -> change(verdict, known.get())));
            },
            session.loop());
  }

  private static Optional<String> change(SpotCheck.Verdict verdict, Landmark known) throws Refusal {
    return switch (verdict) {
      case FOUND -> Optional.empty();
      case MISSING -> Optional.of("the origin has other footage at " + known.time() + " s");
      case UNSURE ->
          throw Refusal.sourceFailed(
              "the origin did not show its footage at " + known.time() + " s");
    };
  }

  /** The start of a title's first block has no fingerprint, but the frames in its file have. */
  private Optional<Landmark> earliest(Tracks tracks, Block first) {
    return Stream.of(
            first.start().hasFingerprint() ? first.start() : firstFrame(tracks, first), first.end())
        .filter(Landmark::hasFingerprint)
        .findFirst();
  }

  private Landmark firstFrame(Tracks tracks, Block block) {
    try {
      return folder.read(block.segment(0)).entries().stream()
          .map(Layering.Entry::frame)
          .filter(frame -> tracks.keyed() && tracks.isEntry(frame))
          .map(Frame::landmark)
          .findFirst()
          .orElse(Landmark.START);
    } catch (IOException evictedOrDamaged) {
      return Landmark.START;
    }
  }
}
