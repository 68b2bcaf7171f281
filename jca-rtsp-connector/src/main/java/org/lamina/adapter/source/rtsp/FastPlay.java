package org.lamina.adapter.source.rtsp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.rtsp.client.MediaSession;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.PlayClaim;

/**
 * Gets a fill's media playing faster than real time. Origins differ in what Speed does to their
 * timestamps and frames, so a second is played at normal speed first. The fast session must repeat
 * it packet for packet, and takes over its timestamps. If it does not, a third session runs at
 * normal speed.
 */
record FastPlay(
    FillSessions sessions, List<Track> tracks, EventLoop loop, @Nullable MediaTime from) {
  private static final Logger LOG = Logger.getLogger(FastPlay.class.getName());
  private static final int SAMPLE_MILLIS = 5000;
  private static final int MAX_HELD = 8000;

  CompletableFuture<PlayingSession> at(int speed) {
    var model = new HeldMedia(FirstPackets::isLongEnough);
    return model
        .play()
        .thenCompose(
            claim ->
                model.sample.isLongEnough() ? hurry(speed, model.sample, claim) : inRealTime());
  }

  private CompletableFuture<PlayingSession> hurry(int speed, FirstPackets model, PlayClaim claim) {
    var fast = new HeldMedia(sample -> sample.isAsLongAs(model));
    return sessions
        .renew()
        .thenCompose(
            session -> {
              session.hurry(speed);
              return fast.play();
            })
        .handle((own, failure) -> failure == null ? fast.stretchTo(model) : OptionalDouble.empty())
        .thenCompose(
            stretch ->
                stretch.isPresent()
                    ? sessions.play(
                        sessions.media(),
                        media -> {
                          fast.handOver(
                              new NormalSpeedStamps(
                                  media, fast.sample, model, stretch.getAsDouble()));
                          return completedFuture(claim.withoutSequences());
                        })
                    : inRealTime()
                        .whenComplete(
                            (playing, failure) ->
                                LOG.log(
                                    failure == null ? Level.INFO : Level.FINE,
                                    "a fill runs in real time: faster, its origin does not send the same frames and times")));
  }

  private CompletableFuture<PlayingSession> inRealTime() {
    return sessions
        .renew()
        .thenCompose(session -> sessions.play(session, media -> session.play(from, media)));
  }

  /** What one session sends: held back until there is enough to judge it by. */
  private final class HeldMedia implements MediaSession.Listener {
    final FirstPackets sample = new FirstPackets(tracks);
    private final Predicate<FirstPackets> enough;
    private final CompletableFuture<Boolean> taken = new CompletableFuture<>();
    private final List<Consumer<MediaSession.Listener>> held = new ArrayList<>();
    private MediaSession.@Nullable Listener next;

    HeldMedia(Predicate<FirstPackets> enough) {
      this.enough = enough;
    }

    CompletableFuture<PlayClaim> play() {
      return sessions
          .media()
          .play(from, this)
          .thenCompose(
              claim -> {
                Async.later(loop, SAMPLE_MILLIS, () -> taken.complete(true));
                return taken.thenApply(done -> claim);
              });
    }

    /** By how much its timestamps must be stretched to repeat the model's; empty if they do not. */
    OptionalDouble stretchTo(FirstPackets model) {
      return DoubleStream.of(1, sessions.media().speed())
          .filter(by -> sample.repeats(model, by))
          .findFirst();
    }

    /** Passes on what is held, and all that follows. */
    void handOver(MediaSession.Listener media) {
      next = media;
      held.forEach(event -> event.accept(media));
      held.clear();
    }

    @Override
    public void packet(int track, RtpPacket packet, boolean afterLoss) {
      pass(listener -> listener.packet(track, packet, afterLoss));
      if (!taken.isDone()) {
        sample.add(track, packet);
        if (enough.test(sample) || held.size() >= MAX_HELD) {
          taken.complete(true);
        }
      }
    }

    @Override
    public void trackEnded() {
      pass(MediaSession.Listener::trackEnded);
    }

    @Override
    public void lost(Refusal cause) {
      pass(listener -> listener.lost(cause));
      taken.complete(true);
    }

    private void pass(Consumer<MediaSession.Listener> event) {
      if (next == null) {
        held.add(event);
      } else {
        event.accept(next);
      }
    }
  }
}
