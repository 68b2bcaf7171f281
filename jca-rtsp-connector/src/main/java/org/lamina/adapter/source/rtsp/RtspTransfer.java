package org.lamina.adapter.source.rtsp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.channel.EventLoop;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.FillSink;
import org.lamina.adapter.source.Transfer;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.timeline.BlockBuilder;
import org.lamina.media.timeline.PlayClaim;

/**
 * One fill's transfer from an RTSP origin, in sessions of its own: servers answer a second seek in
 * one session late or wrongly. It gets a session playing from the right position, and leaves the
 * media to an {@link RtspReceiver}.
 */
final class RtspTransfer implements Transfer {
  /** Recorders round the end of a span, so its footage may stop this much before. */
  private static final MediaTime BEFORE_A_HOLE = MediaTime.ofMillis(1500);

  private final FillOrder order;
  private final Tracks tracks;
  private final EventLoop loop;
  private final FillSessions sessions;
  private final KnownQuirks quirks;
  private final FillSink sink;
  private @Nullable RtspReceiver receiver;
  private boolean closed;

  /** Where the blocks go on from. */
  private Landmark from;

  /** Whether the first block is one that the fill was ordered for. */
  private boolean withoutLeadIn;

  RtspTransfer(
      FillOrder order,
      Tracks tracks,
      EventLoop loop,
      FillSessions sessions,
      KnownQuirks quirks,
      FillSink sink) {
    this.order = order;
    this.tracks = tracks;
    this.loop = loop;
    this.sessions = sessions;
    this.quirks = quirks;
    this.sink = sink;
    from = order.from();
  }

  @Override
  public void start() {
    Async.then(
        sessions.describe(),
        loop,
        sdp -> sink.described(sdp, sessions.media().statedBitsPerSecond(), () -> play(sdp)),
        sink::failed);
  }

  @Override
  public void hold(boolean held) {
    sessions.media().hold(held);
  }

  @Override
  public boolean canStop() {
    return receiver == null || receiver.canStop();
  }

  @Override
  public FillTraffic takeTraffic() {
    return sessions.takeTraffic();
  }

  @Override
  public long mediaBytes() {
    return receiver == null ? 0 : receiver.bytes();
  }

  @Override
  public CompletableFuture<?> close() {
    closed = true;
    return receiver == null ? sessions.closeAll() : receiver.close();
  }

  private void play(Sdp sdp) {
    if (order.has(FillOrder.Trait.PATIENT)
        && quirks.has(order.title().edition(), KnownQuirks.Quirk.HIDES_ITS_POSITION)) {
      from = Landmark.START;
    }
    Async.then(
        order.isLive() ? sessions.play(null) : seek(),
        loop,
        playing -> receive(sdp, playing),
        sink::failed);
  }

  private void receive(Sdp sdp, PlayingSession playing) {
    if (closed) {
      return;
    }
    MediaTime duration = sink.started(playing.session().caching());
    boolean growing = sdp.validity().growing();
    var check = new BlockCheck(order, tracks, sessions, quirks, sink, withoutLeadIn, growing);
    receiver =
        new RtspReceiver(
            order, tracks, loop, sessions, quirks, sink, playing, from, duration, check);
    receiver.start();
  }

  /** Completes with a session from whose claim blocks can be built. */
  private CompletableFuture<PlayingSession> seek() {
    return sessions
        .play(position())
        .thenCompose(new RecordingProof(order, tracks, sessions, quirks, loop)::of)
        .thenCompose(this::skipALongLeadIn)
        .thenCompose(this::alignTrackStarts);
  }

  /** A block's fill starts a little before it, which makes the origin begin a GOP earlier. */
  private MediaTime position() {
    MediaTime before = from.time().minus(BlockBuilder.leadIn(tracks));
    return FillSessions.nudged(
        order.seek()
            ? from.time()
            : Optional.ofNullable(tracks.spans())
                .flatMap(spans -> spans.holeAt(before))
                .map(hole -> hole.from().minus(BEFORE_A_HOLE))
                .orElse(before));
  }

  /**
   * A GOP that takes a minute to play through would keep viewers waiting, so the block itself is
   * sought.
   */
  private CompletableFuture<PlayingSession> skipALongLeadIn(PlayingSession playing) {
    PlayClaim claim = playing.claim();
    UUID edition = order.title().edition();
    MediaTime duration = order.title().description().duration();
    if (order.seek()
        || !tracks.keyed()
        || duration == null
        || !claim.isTrusted()
        || claim.asked().isBefore(claim.start().plus(BlockBuilder.LONG_GOP))
        || quirks.has(edition, KnownQuirks.Quirk.NEEDS_A_LEAD_IN)) {
      return completedFuture(playing);
    }
    MediaTime inside =
        from.hasFingerprint()
            ? FillSessions.justAfter(from)
            : FillSessions.nudged(
                Collections.min(List.of(from.time().plus(SlotGrid.STEP), duration))
                    .minus(FillSessions.AFTER_A_KEY_FRAME));
    return sessions
        .playAgain(inside)
        .thenCompose(
            direct -> {
              if (from.hasFingerprint()
                  && from.time().plus(MediaTime.TOLERANCE).isBefore(direct.claim().start())) {
                quirks.note(edition, KnownQuirks.Quirk.NEEDS_A_LEAD_IN);
                return sessions.playAgain(position());
              }
              withoutLeadIn = true;
              return completedFuture(direct);
            });
  }

  private CompletableFuture<PlayingSession> alignTrackStarts(PlayingSession playing) {
    URI origin = order.upstream().url();
    boolean reportsCome = !quirks.has(origin, KnownQuirks.Quirk.SENDS_NO_REPORTS);
    var starts = new TrackStarts(playing, tracks, from.hasFingerprint(), reportsCome, loop);
    return starts
        .settle()
        .thenApply(
            claim -> {
              if (reportsCome && starts.lacksReports(claim)) {
                quirks.note(origin, KnownQuirks.Quirk.SENDS_NO_REPORTS);
              }
              return new PlayingSession(playing.session(), claim, playing.events());
            });
  }
}
