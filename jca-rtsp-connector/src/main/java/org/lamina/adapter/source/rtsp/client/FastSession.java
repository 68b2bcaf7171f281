package org.lamina.adapter.source.rtsp.client;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.PlayClaim;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;

/**
 * A session faster than real time. Origins differ in what Speed does to their timestamps and
 * frames, so a second is played at normal speed first. The fast session must repeat it packet for
 * packet, and takes over its timestamps. If it does not, a third session runs at normal speed.
 */
public final class FastSession implements MediaSession {
  private static final Logger LOG = Logger.getLogger(FastSession.class.getName());
  private static final int SAMPLE_MILLIS = 5000;
  private static final int MAX_HELD = 8000;

  private final Supplier<OriginSession> sessions;
  private final EventLoop loop;
  private final int speed;
  private OriginSession session;
  private @Nullable Sdp described;
  private long earlierBytes;
  private boolean closed;

  /**
   * @param sessions makes sessions for one title, over TCP
   */
  public FastSession(Supplier<OriginSession> sessions, EventLoop loop, int speed) {
    this.sessions = sessions;
    this.loop = loop;
    this.speed = speed;
    session = sessions.get();
  }

  @Override
  public CompletableFuture<Sdp> describe() {
    return session.describe().thenApply(sdp -> described = sdp);
  }

  @Override
  public CompletableFuture<PlayClaim> play(@Nullable MediaTime from, MediaSession.Listener media) {
    HeldMedia model = new HeldMedia(FirstPackets::isLongEnough);
    return model
        .play(from)
        .thenCompose(
            claim ->
                model.sample.isLongEnough()
                    ? hurry(from, media, model.sample, claim)
                    : renew().thenCompose(plain -> plain.play(from, media)));
  }

  private CompletableFuture<PlayClaim> hurry(
      @Nullable MediaTime from, MediaSession.Listener media, FirstPackets model, PlayClaim claim) {
    HeldMedia fast = new HeldMedia(sample -> sample.isAsLongAs(model));
    return renew()
        .thenCompose(
            next -> {
              next.hurry(speed);
              return fast.play(from);
            })
        .handle((own, failure) -> failure == null && fast.handOver(model, media))
        .thenCompose(
            proved -> {
              if (proved) {
                return CompletableFuture.completedFuture(claim.withoutSequences());
              }
              LOG.log(
                  closed ? Level.FINE : Level.INFO,
                  "a fill runs in real time: faster, its origin does not send the same frames and times");
              return renew().thenCompose(plain -> plain.play(from, media));
            });
  }

  /** One session at a time, since the origin may allow no more. */
  private CompletableFuture<OriginSession> renew() {
    CompletableFuture<Boolean> gone = new CompletableFuture<>();
    session.close(() -> gone.complete(true));
    return gone.thenCompose(before -> Async.now(this::next))
        .thenCompose(OriginSession::describe)
        .thenCompose(sdp -> Async.now(() -> ifUnchanged(sdp)));
  }

  private OriginSession next() throws Refusal {
    if (closed) {
      throw new Refusal(Refusal.Kind.UNAVAILABLE, "the fill was stopped");
    }
    earlierBytes += session.takeTraffic().bytes();
    session = sessions.get();
    return session;
  }

  private OriginSession ifUnchanged(Sdp sdp) throws Refusal {
    Description first = requireNonNull(described).description();
    if (!sdp.description().equals(first) || sdp.validity().contradicts(first.validity())) {
      throw new Refusal(Refusal.Kind.SOURCE_FAILED, "the title changed while its fill was set up");
    }
    return session;
  }

  @Override
  public long statedBitsPerSecond() {
    return session.statedBitsPerSecond();
  }

  @Override
  public Caching caching() {
    return session.caching();
  }

  @Override
  public FillTraffic takeTraffic() {
    FillTraffic own = session.takeTraffic();
    long bytes = own.bytes() + earlierBytes;
    earlierBytes = 0;
    return new FillTraffic(bytes, own.packets(), own.lostPackets(), own.roundTripMicros());
  }

  @Override
  public void hold(boolean held) {
    session.hold(held);
  }

  @Override
  public CompletableFuture<Boolean> answers() {
    return session.answers();
  }

  @Override
  public boolean isLossy() {
    return session.isLossy();
  }

  @Override
  public boolean hasEnded() {
    return session.hasEnded();
  }

  @Override
  public boolean hasLostPackets() {
    return session.hasLostPackets();
  }

  @Override
  public boolean drain(PlayClaim claim) {
    return session.drain(claim);
  }

  @Override
  public void close(Runnable done) {
    closed = true;
    session.close(done);
  }

  /** What one session sends: held back until there is enough to judge it by. */
  private final class HeldMedia implements MediaSession.Listener {
    final FirstPackets sample = new FirstPackets(requireNonNull(described).tracks());
    private final Predicate<FirstPackets> enough;
    private final CompletableFuture<Boolean> taken = new CompletableFuture<>();
    private final List<Consumer<MediaSession.Listener>> held = new ArrayList<>();
    private MediaSession.@Nullable Listener next;

    HeldMedia(Predicate<FirstPackets> enough) {
      this.enough = enough;
    }

    CompletableFuture<PlayClaim> play(@Nullable MediaTime from) {
      return session
          .play(from, this)
          .thenCompose(
              claim -> {
                Async.later(loop, SAMPLE_MILLIS, () -> taken.complete(true));
                return taken.thenApply(done -> claim);
              });
    }

    /** Passes all on from now, if it repeats the model. */
    boolean handOver(FirstPackets model, MediaSession.Listener media) {
      OptionalDouble stretch =
          DoubleStream.of(1, session.speed()).filter(by -> sample.repeats(model, by)).findFirst();
      if (stretch.isPresent()) {
        var stretched = new NormalSpeedStamps(media, sample, model, stretch.getAsDouble());
        next = stretched;
        held.forEach(event -> event.accept(stretched));
        held.clear();
      }
      return stretch.isPresent();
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
