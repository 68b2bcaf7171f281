package org.lamina.adapter.source.fill;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Trouble;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.Landmark;

/**
 * What becomes of a fill's closed blocks: each is offered to the beans, waits for a proof of its
 * clock times, or is given up with a reason. Used on the fill's loop.
 */
final class BlockStorer implements ClockProof.Outcome {
  /** With more blocks waiting for the disk, the origin is not read. */
  private static final int MAX_UNOFFERED = 4;

  private final FillOrder order;
  private final Tracks tracks;
  private final FillSessions sessions;
  private final KnownQuirks findings;
  private final FillProgress tidings;
  private final FillBuffer reel;
  private final ClockProof proof;

  private volatile @Nullable BlockOffer offer;
  private int unoffered;
  private CompletableFuture<?> offers = completedFuture(true);

  BlockStorer(
      FillOrder order,
      Tracks tracks,
      FillSessions sessions,
      KnownQuirks findings,
      KeyFrameLog log,
      FillProgress tidings,
      FillBuffer reel) {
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

  /** Completes when the beans have had every block that was proved so far. */
  CompletableFuture<?> allOffered() {
    return offers;
  }

  /** The block that the beans are being offered. Safe on any thread. */
  @Nullable BlockOffer offer() {
    return offer;
  }

  /**
   * Takes over a hold on a block that is whole and placed.
   *
   * @param proved false if its clock times rest on timestamps alone
   */
  void take(BlockFrames block, boolean proved) {
    if (proved) {
      proved(block);
    } else {
      tidings.held();
      proof.add(block);
    }
  }

  /**
   * Takes over a hold on a block that lacks frames. One that the fill began or broke off in is
   * fetched again as a matter of course, and needs no reason.
   *
   * @param withoutLeadIn whether the fill was ordered for its very first block
   */
  void flawed(BlockFrames block, boolean placed, boolean withoutLeadIn) {
    boolean first = reel.isLeadIn(block);
    boolean broken = block.state() == BlockFrames.State.BROKEN;
    boolean lossy = sessions.media().isLossy() || sessions.media().hasLostPackets();
    String where = " in the part from " + block.start().time() + " s";
    reel.flawed(block);
    if (placed && !broken && (!first || withoutLeadIn)) {
      tidings.spoilt(block.start());
    }
    if (block.lostPictures() > 0) {
      drop(
          block,
          Trouble.Kind.PACKETS_LOST,
          "packets were lost on the way from the origin, and "
              + block.lostPictures()
              + " pictures with them,"
              + where);
    } else if (block.bytes() > BlockFrames.MAX_BYTES) {
      drop(
          block,
          Trouble.Kind.NO_KEY_FRAMES,
          "no key frame came for " + (BlockFrames.MAX_BYTES >> 20) + " MiB" + where);
    } else if (broken || first) {
      if (!broken && withoutLeadIn) {
        findings.note(order.title().edition(), KnownQuirks.Habit.NEEDS_A_LEAD_IN);
      }
      block.release();
    } else if (lossy) {
      drop(
          block,
          Trouble.Kind.PACKETS_LOST,
          "packets were lost on the way from the origin, or may have been," + where);
    } else if (placed) {
      drop(
          block,
          Trouble.Kind.TRACK_LATE,
          "a track's frames came too late, or could not be read," + where);
    } else {
      block.release();
    }
  }

  /** Takes over a hold on a whole block whose place is in doubt. */
  void unplaced(BlockFrames block) {
    if (!order.seek()) {
      findings.note(order.title().edition(), KnownQuirks.Habit.HIDES_ITS_POSITION);
    }
    unproved(
        block,
        "the origin's answer and timestamps do not prove where the footage from "
            + block.start().time()
            + " s belongs");
  }

  /** Takes over a hold on the last block of a recording that may still grow. */
  void unfinished(BlockFrames block) {
    drop(block, Trouble.Kind.STILL_RECORDING, "its last seconds may still be being recorded");
  }

  private void drop(BlockFrames block, Trouble.Kind kind, String cause) {
    tidings.troubled(kind, cause);
    block.release();
  }

  @Override
  public void proved(BlockFrames block) {
    sessions.media().hold(++unoffered > MAX_UNOFFERED);
    CompletableFuture<?> offered =
        tidings
            .offer(tracks, block, present -> offer = present)
            .thenAccept(
                written -> {
                  sessions.media().hold(--unoffered > MAX_UNOFFERED);
                  if (written) {
                    reel.remove(block);
                  }
                  block.release();
                });
    offers = CompletableFuture.allOf(offers, offered);
  }

  @Override
  public void unproved(BlockFrames block, String cause) {
    drop(block, Trouble.Kind.PLACE_UNSURE, cause);
  }

  @Override
  public void wrong(Landmark from, Optional<RecordedSpans.Span> hole) {
    findings.correct(order.title().edition(), from.time(), hole);
    if (hole.isPresent()) {
      tidings.spoilt(from);
    }
  }
}
