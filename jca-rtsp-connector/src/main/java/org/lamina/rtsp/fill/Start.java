package org.lamina.rtsp.fill;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.channel.EventLoop;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.lamina.rtsp.api.FillOrder;
import org.lamina.rtsp.api.Grid;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.timeline.Claim;
import org.lamina.rtsp.timeline.Intake;

/**
 * Gets a fill's session playing from the right position, with a claim that an intake can work with.
 */
final class Start {
  /** Recorders round the end of a span, so its footage may stop this much before. */
  private static final MediaTime BEFORE_A_HOLE = MediaTime.ofMillis(1500);

  /** Far enough after a key frame that an origin starts with it. */
  private static final MediaTime AFTER = MediaTime.ofMillis(50);

  private final FillOrder order;
  private final Tracks tracks;
  private final FillSessions sessions;
  private final Findings findings;
  private final EventLoop loop;
  private final RecordingProof proof;
  private final UUID edition;
  private final boolean fromTheStart;
  private boolean withoutLeadIn;

  Start(FillOrder order, Tracks tracks, FillSessions sessions, Findings findings, EventLoop loop) {
    this.order = order;
    this.tracks = tracks;
    this.sessions = sessions;
    this.findings = findings;
    this.loop = loop;
    proof = new RecordingProof(order, tracks, sessions, findings, loop);
    edition = order.title().edition();
    fromTheStart =
        order.has(FillOrder.Trait.PATIENT)
            && findings.has(edition, Findings.Habit.HIDES_ITS_POSITION);
  }

  /** The place that the intake goes on from. */
  Landmark from() {
    return fromTheStart ? Landmark.START : order.from();
  }

  /** Whether the first block is one that the fill was ordered for. */
  boolean isWithoutLeadIn() {
    return withoutLeadIn;
  }

  CompletableFuture<Playing> play() {
    if (order.title().description().duration() == null && !Feeds.isReplay(order)) {
      return sessions.play(null);
    }
    CompletableFuture<Playing> playing = sessions.play(position());
    return order.upstream().isLibrary()
        ? playing
        : playing.thenCompose(proof::of).thenCompose(this::skipALongLeadIn).thenCompose(this::tie);
  }

  /** A block's fill starts a little before it, which makes the origin begin a GOP earlier. */
  private MediaTime position() {
    MediaTime from = from().time();
    MediaTime before = from.minus(Intake.leadIn(tracks));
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
  private CompletableFuture<Playing> skipALongLeadIn(Playing playing) {
    Landmark from = from();
    Claim claim = playing.claim();
    MediaTime duration = order.title().description().duration();
    if (order.seek()
        || !tracks.keyed()
        || duration == null
        || !claim.isTrusted()
        || claim.asked().isBefore(claim.start().plus(Intake.LONG_GOP))
        || findings.has(edition, Findings.Habit.NEEDS_A_LEAD_IN)) {
      return completedFuture(playing);
    }
    MediaTime inside =
        from.hasPrint()
            ? justAfter(from)
            : nudged(Collections.min(List.of(from.time().plus(Grid.STEP), duration)).minus(AFTER));
    return sessions
        .playAgain(inside)
        .thenCompose(
            direct -> {
              if (from.hasPrint()
                  && from.time().plus(MediaTime.TOLERANCE).isBefore(direct.claim().start())) {
                findings.note(edition, Findings.Habit.NEEDS_A_LEAD_IN);
                return sessions.playAgain(position());
              }
              withoutLeadIn = true;
              return completedFuture(direct);
            });
  }

  private CompletableFuture<Playing> tie(Playing playing) {
    boolean anchored = from().hasPrint();
    URI origin = order.upstream().url();
    boolean reportsCome = !findings.has(origin, Findings.Habit.SENDS_NO_REPORTS);
    return TrackTies.settle(playing, tracks, anchored, reportsCome, loop)
        .thenApply(
            claim -> {
              if (reportsCome && TrackTies.lacksReports(claim, tracks, anchored)) {
                findings.note(origin, Findings.Habit.SENDS_NO_REPORTS);
              }
              return new Playing(playing.session(), claim, playing.events());
            });
  }
}
