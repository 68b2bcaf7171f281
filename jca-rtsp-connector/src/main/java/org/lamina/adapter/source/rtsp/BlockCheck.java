package org.lamina.adapter.source.rtsp;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.source.FillSink;
import org.lamina.adapter.source.rtsp.client.UrlWindow;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.time.Landmark;

/**
 * Decides what becomes of each closed block from an RTSP origin: it is completed, waits for a proof
 * of its clock times, or is given up with a reason. The methods that take a closed block take over
 * the hold on it. Used on the fill's loop.
 */
final class BlockCheck {
  private final FillOrder order;
  private final Tracks tracks;
  private final FillSessions sessions;
  private final KnownQuirks quirks;
  private final FillSink sink;
  private final boolean withoutLeadIn;
  private final boolean stillRecording;
  private final KeyFrameLog keyFrames;
  private final ClockProof clocks;
  private @Nullable Landmark firstStart;

  /**
   * @param withoutLeadIn whether the session starts in the wanted block, with no lead-in
   * @param stillRecording whether the origin's description says that the title may grow
   */
  BlockCheck(
      FillOrder order,
      Tracks tracks,
      FillSessions sessions,
      KnownQuirks quirks,
      FillSink sink,
      boolean withoutLeadIn,
      boolean stillRecording) {
    this.order = order;
    this.tracks = tracks;
    this.sessions = sessions;
    this.quirks = quirks;
    this.sink = sink;
    this.withoutLeadIn = withoutLeadIn;
    this.stillRecording = stillRecording;
    keyFrames = new KeyFrameLog(tracks);
    clocks = new ClockProof(order, tracks, sessions, keyFrames, quirks, sink);
  }

  KeyFrameLog keyFrames() {
    return keyFrames;
  }

  ClockProof clocks() {
    return clocks;
  }

  void opened(BlockFrames block) {
    if (firstStart == null) {
      firstStart = block.start();
    }
    keyFrames.opened(block);
    clocks.opened(block);
  }

  /**
   * Takes a block that is whole and placed.
   *
   * @param stamped whether its frames say when they were recorded
   * @param fits whether the footage so far has lasted just as long as the title
   */
  void whole(BlockFrames block, boolean stamped, boolean fits) {
    if (stillRecording && block.state() == BlockFrames.State.LAST && !hasAllItsPast(fits)) {
      drop(block, Trouble.Kind.STILL_RECORDING, "its last seconds may still be being recorded");
    } else if (tracks.spans() == null || stamped) {
      sink.completed(block);
    } else {
      sink.heldForProof();
      clocks.add(block);
    }
  }

  /**
   * Whether a recording's end has passed in UTC. Should the recorder be in another zone and go on,
   * a check notices its new description, or the hole at its end is asked for again.
   */
  private boolean hasAllItsPast(boolean fits) {
    Instant end =
        Optional.ofNullable(tracks.spans())
            .map(RecordedSpans::end)
            .or(() -> UrlWindow.of(order.title().name().path()).map(UrlWindow::end))
            .orElse(Instant.MAX);
    return end.isBefore(Instant.now()) && (tracks.spans() != null || fits);
  }

  /**
   * Takes a block that lacks frames. One that the fill began or broke off in is fetched again as a
   * matter of course, and needs no reason.
   */
  void flawed(BlockFrames block, boolean placed) {
    boolean first = block.start().equals(firstStart) && !block.start().equals(Landmark.START);
    boolean broken = block.state() == BlockFrames.State.BROKEN;
    boolean lossy = sessions.media().isLossy() || sessions.media().hasLostPackets();
    String where = " in the part from " + block.start().time() + " s";
    sink.flawed(block);
    if (placed && !broken && (!first || withoutLeadIn)) {
      sink.needsRefetch(block.start());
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
        quirks.note(order.title().edition(), KnownQuirks.Quirk.NEEDS_A_LEAD_IN);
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

  /** Takes a whole block whose place is in doubt. */
  void unplaced(BlockFrames block) {
    if (!order.seek()) {
      quirks.note(order.title().edition(), KnownQuirks.Quirk.HIDES_ITS_POSITION);
    }
    drop(
        block,
        Trouble.Kind.PLACE_UNSURE,
        "the origin's answer and timestamps do not prove where the footage from "
            + block.start().time()
            + " s belongs");
  }

  private void drop(BlockFrames block, Trouble.Kind kind, String cause) {
    sink.troubled(kind, cause);
    block.release();
  }
}
