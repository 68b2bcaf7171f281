package org.lamina.rtsp.fill;

import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.FillOrder;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Trouble;
import org.lamina.rtsp.media.Footage;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.message.ClockRange;
import org.lamina.rtsp.sdp.Spans;

/**
 * What becomes of a fill's closed blocks: each is offered to the beans, waits for a proof of its
 * clock times, or is given up with a reason. Used on the fill's loop.
 */
final class Storing implements ClockProof.Outcome {
  /** With more blocks waiting for the disk, the origin is not read. */
  private static final int MAX_UNOFFERED = 4;

  /** A recorder may still fill in a hole this recent, from a camera's own storage. */
  private static final Duration RECENT = Duration.ofHours(24);

  /** Recorders write their local time, which is at most this far ahead of UTC. */
  private static final Duration ZONES = Duration.ofHours(15);

  private final FillOrder order;
  private final Tracks tracks;
  private final FillSessions sessions;
  private final Findings findings;
  private final Tidings tidings;
  private final Reel reel;
  private final ClockProof proof;
  private final Set<Footage> withRecentHoles = new HashSet<>();
  private volatile @Nullable Offer offer;
  private int unoffered;

  Storing(
      FillOrder order,
      Tracks tracks,
      FillSessions sessions,
      Findings findings,
      KeyFrameLog log,
      Tidings tidings,
      Reel reel) {
    this.order = order;
    this.tracks = tracks;
    this.sessions = sessions;
    this.findings = findings;
    this.tidings = tidings;
    this.reel = reel;
    proof = new ClockProof(tracks, sessions, log, order.has(FillOrder.Trait.SECOND_SESSION), this);
  }

  ClockProof proof() {
    return proof;
  }

  /** The block that the beans are being offered. Safe on any thread. */
  @Nullable Offer offer() {
    return offer;
  }

  /** A growing block has no footage up to a position, and its origin has not declared that. */
  void hasAHole(Footage block, MediaTime until) {
    Spans spans = tracks.spans();
    Instant now = Instant.now();
    Instant end = spans == null ? Instant.MIN : ClockRange.instantOf(spans.epoch(), until);
    if (end.isAfter(now.minus(RECENT)) && end.isBefore(now.plus(ZONES))) {
      withRecentHoles.add(block);
    }
  }

  /**
   * Takes over a hold on a block that is whole and placed.
   *
   * @param proved false if its clock times rest on timestamps alone
   */
  void take(Footage block, boolean proved) {
    if (withRecentHoles.remove(block)) {
      drop(
          block,
          Trouble.Kind.STILL_RECORDING,
          "the recording has a hole after "
              + block.start().time()
              + " s, which the recorder may still fill in");
    } else if (proved) {
      proved(block);
    } else {
      tidings.held();
      proof.add(block);
    }
  }

  /** Gives up a hold on a block that is not stored. */
  void drop(Footage block, Trouble.Kind kind, String cause) {
    tidings.troubled(kind, cause);
    block.release();
  }

  @Override
  public void proved(Footage block) {
    sessions.media().hold(++unoffered > MAX_UNOFFERED);
    tidings.offer(
        () -> new Offer(order.title(), tracks, block),
        present -> offer = present,
        written -> {
          sessions.media().hold(--unoffered > MAX_UNOFFERED);
          if (written) {
            reel.remove(block);
          }
          block.release();
        });
  }

  @Override
  public void unproved(Footage block, String cause) {
    drop(block, Trouble.Kind.PLACE_UNSURE, cause);
  }

  @Override
  public void wrong(Landmark from, Optional<Spans.Span> hole) {
    findings.correct(order.title().edition(), from.time(), hole);
    if (hole.isPresent()) {
      tidings.spoilt(from);
    }
  }
}
