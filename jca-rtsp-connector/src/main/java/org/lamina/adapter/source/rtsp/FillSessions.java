package org.lamina.adapter.source.rtsp;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.rtsp.client.MediaSession;
import org.lamina.adapter.store.FillMemory;
import org.lamina.media.Refusal;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.PlayClaim;
import org.lamina.media.title.Description;

/**
 * The sessions of one fill: the one that brings its media, and short ones that look at a position.
 * Used on the fill's loop.
 */
final class FillSessions {
  private static final int KEY_FRAME_MILLIS = 12_000;

  /** Far enough after a key frame that an origin starts with it. */
  static final MediaTime AFTER_A_KEY_FRAME = MediaTime.ofMillis(50);

  private final Function<Duration, MediaSession> opener;
  private final int speed;
  private final Tracks tracks;
  private final FillMemory memory;
  private final EventLoop loop;

  /** Each with what it has sent, once it has been asked to play. */
  private final Map<MediaSession, Optional<EarlyEvents>> open = new LinkedHashMap<>();

  private MediaSession media;
  private @Nullable Sdp described;
  private long otherBytes;
  private boolean closed;

  /**
   * @param opener makes a session, with the start time in its URL moved by so much
   * @param speed how many times real time the media is asked for
   */
  FillSessions(
      MediaSession first,
      Function<Duration, MediaSession> opener,
      int speed,
      Tracks tracks,
      FillMemory memory,
      EventLoop loop) {
    this.opener = opener;
    this.speed = speed;
    this.tracks = tracks;
    this.memory = memory;
    this.loop = loop;
    media = first;
    open.put(first, Optional.empty());
  }

  MediaSession media() {
    return media;
  }

  CompletableFuture<Sdp> describe() {
    return media.describe().thenApply(sdp -> described = sdp);
  }

  /** Starts the media of the session that has described the title. */
  CompletableFuture<PlayingSession> play(@Nullable MediaTime from) {
    return speed > 1 && open.containsKey(media)
        ? new FastPlay(this, requireNonNull(described).tracks(), loop, from).at(speed)
        : play(media, events -> media.play(from, events));
  }

  /** Starts the media in a new session. */
  CompletableFuture<PlayingSession> playAgain(MediaTime from) {
    return renew().thenCompose(session -> play(from));
  }

  /** Replaces the media's session, once the one before has gone: the origin may allow no more. */
  CompletableFuture<MediaSession> renew() {
    return close(media)
        .thenCompose(
            gone ->
                Async.now(
                    () -> {
                      otherBytes += media.takeTraffic().bytes();
                      media = open(Duration.ZERO);
                      return media;
                    }))
        .thenCompose(MediaSession::describe)
        .thenCompose(sdp -> Async.on(loop, () -> requireUnchanged(sdp)));
  }

  private MediaSession requireUnchanged(Sdp sdp) throws Refusal {
    Description first = requireNonNull(described).description();
    if (!sdp.description().equals(first) || sdp.validity().contradicts(first.validity())) {
      throw Refusal.sourceFailed("the title changed while its fill was set up");
    }
    return media;
  }

  /** The first key frame of a session, which goes on. */
  CompletableFuture<Optional<SeekResult>> firstKeyFrame(PlayingSession playing) {
    return new KeyFrameWatch(playing, tracks, fingerprint -> true, loop).first(KEY_FRAME_MILLIS);
  }

  /** Where the origin starts for a position; empty if it says that it has nothing there. */
  CompletableFuture<Optional<SeekResult>> look(MediaTime at) {
    return look(at, Duration.ZERO);
  }

  /**
   * @param later by how much the start time in the URL is moved
   */
  CompletableFuture<Optional<SeekResult>> look(MediaTime at, Duration later) {
    return Async.now(() -> open(later))
        .thenCompose(
            session -> {
              CompletableFuture<Optional<SeekResult>> seen =
                  session.describe().thenCompose(sdp -> lookIn(session, at));
              return seen.handleAsync((result, failure) -> true, loop)
                  .thenCompose(done -> close(session))
                  .thenCompose(gone -> seen);
            });
  }

  private CompletableFuture<Optional<SeekResult>> lookIn(MediaSession session, MediaTime at) {
    return play(session, events -> session.play(at, events))
        .thenCompose(this::firstKeyFrame)
        .exceptionallyCompose(
            failure ->
                Async.refusal(failure).is(Refusal.Kind.NOT_FOUND, Refusal.Kind.OUT_OF_RANGE)
                    ? completedFuture(Optional.empty())
                    : failedFuture(failure));
  }

  /** Ends the session that brings the media. Looks may follow. */
  CompletableFuture<Boolean> closeMedia() {
    return close(media);
  }

  /** Completes when the origin has let go of all. */
  CompletableFuture<?> closeAll() {
    closed = true;
    return CompletableFuture.allOf(
        Stream.concat(Stream.of(media), List.copyOf(open.keySet()).stream())
            .distinct()
            .map(this::close)
            .toArray(CompletableFuture<?>[]::new));
  }

  /** What has come in all of them since the last call. */
  FillTraffic takeTraffic() {
    FillTraffic own = media.takeTraffic();
    long bytes = own.bytes() + otherBytes;
    otherBytes = 0;
    return new FillTraffic(bytes, own.packets(), own.lostPackets(), own.roundTripMicros());
  }

  private MediaSession open(Duration later) throws Refusal {
    if (closed) {
      throw new Refusal(Refusal.Kind.UNAVAILABLE, "the fill was stopped");
    }
    MediaSession session = opener.apply(later);
    open.put(session, Optional.empty());
    return session;
  }

  /** Has a session send its media to a new {@link EarlyEvents}, by a step that gives its claim. */
  CompletableFuture<PlayingSession> play(
      MediaSession session, Function<MediaSession.Listener, CompletableFuture<PlayClaim>> start) {
    if (!open.containsKey(session)) {
      return failedFuture(new Refusal(Refusal.Kind.UNAVAILABLE, "the fill was stopped"));
    }
    var events = new EarlyEvents(session, memory);
    open.put(session, Optional.of(events));
    return start
        .apply(events)
        .thenApplyAsync(claim -> new PlayingSession(session, claim, events), loop);
  }

  private CompletableFuture<Boolean> close(MediaSession session) {
    Optional.ofNullable(open.remove(session))
        .flatMap(events -> events)
        .ifPresent(EarlyEvents::letGo);
    CompletableFuture<Boolean> gone = new CompletableFuture<>();
    session.close(
        () -> {
          otherBytes += session.equals(media) ? 0 : session.takeTraffic().bytes();
          gone.complete(true);
        });
    return gone;
  }

  /** Two milliseconds off a round time, so that an origin which only echoes it can be told. */
  static MediaTime nudged(MediaTime wanted) {
    return MediaTime.TOLERANCE.isBefore(wanted)
        ? MediaTime.ofMillis(wanted.micros() / 1000 + 2)
        : MediaTime.ZERO;
  }

  static MediaTime justAfter(Landmark keyFrame) {
    return nudged(keyFrame.time().plus(AFTER_A_KEY_FRAME));
  }
}
