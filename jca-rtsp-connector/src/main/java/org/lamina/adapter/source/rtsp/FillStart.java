package org.lamina.adapter.source.rtsp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.channel.EventLoop;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.api.FillOrder;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.timeline.BlockBuilder;
import org.lamina.media.timeline.PlayClaim;

/**
 * Gets a fill's session playing from the right position, with a claim from which blocks can be
 * built.
 */
final class FillStart {
  /** Recorders round the end of a span, so its footage may stop this much before. */
  private static final MediaTime BEFORE_A_HOLE = MediaTime.ofMillis(1500);

  /** Far enough after a key frame that an origin starts with it. */
  private static final MediaTime AFTER = MediaTime.ofMillis(50);

  private final FillOrder order;
  private final Tracks tracks;
  private final FillSessions sessions;
  private final KnownQuirks quirks;
  private final EventLoop loop;
  private final RecordingProof proof;
  private final UUID edition;
  private final boolean fromTheStart;
  private boolean withoutLeadIn;

  FillStart(
      FillOrder order, Tracks tracks, FillSessions sessions, KnownQuirks quirks, EventLoop loop) {
    this.order = order;
    this.tracks = tracks;
    this.sessions = sessions;
    this.quirks = quirks;
    this.loop = loop;
    proof = new RecordingProof(order, tracks, sessions, quirks, loop);
    edition = order.title().edition();
    fromTheStart =
        order.has(FillOrder.Trait.PATIENT)
            && quirks.has(edition, KnownQuirks.Quirk.HIDES_ITS_POSITION);
  }

  /** Where the blocks go on from. */
  Landmark from() {
    return fromTheStart ? Landmark.START : order.from();
  }

  /** Whether the first block is one that the fill was ordered for. */
  boolean isWithoutLeadIn() {
    return withoutLeadIn;
  }

  CompletableFuture<PlayingSession> play() {
    if (order.isLive()) {
      return sessions.play(null);
    }
    return sessions
        .play(position())
        .thenCompose(proof::of)
        .thenCompose(this::skipALongLeadIn)
        .thenCompose(this::tie);
  }

  /** A block's fill starts a little before it, which makes the origin begin a GOP earlier. */
  private MediaTime position() {
    MediaTime from = from().time();
    MediaTime before = from.minus(BlockBuilder.leadIn(tracks));
    return nudged(
        order.seek()
            ? from
            : Optional.ofNullable(tracks.spans())
                .flatMap(spans -> spans.holeAt(before))
                .map(hole -> hole.from().minus(BEFORE_A_HOLE))
                .orElse(before));
  }

  /** Two milliseconds off a round time, so that an origin which only echoes it can be told. */
  static MediaTime nudged(MediaTime wanted) {
    return MediaTime.TOLERANCE.isBefore(wanted)
        ? MediaTime.ofMillis(wanted.micros() / 1000 + 2)
        : MediaTime.ZERO;
  }

  static MediaTime justAfter(Landmark keyFrame) {
    return nudged(keyFrame.time().plus(AFTER));
  }

  /**
   * A GOP that takes a minute to play through would keep viewers waiting, so the block itself is
   * sought.
   */
  private CompletableFuture<PlayingSession> skipALongLeadIn(PlayingSession playing) {
    Landmark from = from();
    PlayClaim claim = playing.claim();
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
            ? justAfter(from)
            : nudged(
                Collections.min(List.of(from.time().plus(SlotGrid.STEP), duration)).minus(AFTER));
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

  private CompletableFuture<PlayingSession> tie(PlayingSession playing) {
    boolean anchored = from().hasFingerprint();
    URI origin = order.upstream().url();
    boolean reportsCome = !quirks.has(origin, KnownQuirks.Quirk.SENDS_NO_REPORTS);
    return TrackStarts.settle(playing, tracks, anchored, reportsCome, loop)
        .thenApply(
            claim -> {
              if (reportsCome && TrackStarts.lacksReports(claim, tracks, anchored)) {
                quirks.note(origin, KnownQuirks.Quirk.SENDS_NO_REPORTS);
              }
              return new PlayingSession(playing.session(), claim, playing.events());
            });
  }
}
