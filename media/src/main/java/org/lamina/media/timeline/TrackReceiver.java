package org.lamina.media.timeline;

import java.util.function.Consumer;
import org.lamina.media.rtp.Resequencer;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/**
 * Takes one track's packets from an origin: it drops those that are not the track's, notices what
 * was lost before the first, and has the rest assembled into frames.
 */
final class TrackReceiver {
  /** GStreamer's server announces a sequence number up to this far before its first packet. */
  private static final int ANNOUNCED_EARLY = 2;

  private final int index;
  private final Track track;
  private final PlayClaim claim;
  private final boolean lossy;
  private final TrackFilter filter;
  private final TrackClock clock;
  private final FrameAssembler assembler;
  private final Resequencer.Sink next;
  private boolean heard;

  /** A packet that was dropped had a loss to report. */
  private boolean lossOwed;

  /**
   * @param lossy whether packets can vanish on the way, as over UDP
   * @param reframed whether it is a transport stream that goes through a {@link
   *     TransportStreamFramer}
   */
  TrackReceiver(
      int index,
      Track track,
      PlayClaim claim,
      boolean lossy,
      boolean reframed,
      TrackClock clock,
      Consumer<ArrivingFrame> frames) {
    this.index = index;
    this.track = track;
    this.claim = claim;
    this.lossy = lossy;
    this.clock = clock;
    filter = new TrackFilter(track, claim.entry(index));
    assembler = new FrameAssembler(index, track, clock, frames);
    if (claim.isTitleStart()) {
      assembler.startAtTheTitlesStart();
    }
    next = reframed ? new TransportStreamFramer(assembler::accept)::accept : assembler::accept;
  }

  /** Takes the next packet in sequence order, and says whether it was the track's. */
  boolean accept(RtpPacket received, boolean afterLoss) {
    RtpPacket packet = filter.pass(received);
    if (packet == null) {
      lossOwed |= afterLoss && heard;
      return false;
    }
    boolean skipped = !heard && lossy && claim.skipped(index, packet) > 0;
    heard = true;
    if (skipped) {
      assembler.suspectStart();
    }
    boolean lost = afterLoss || lossOwed || (skipped && isSurelyLate(packet));
    lossOwed = false;
    next.packet(clock.takeStamp(packet), lost);
    return true;
  }

  /** Ends the track, and says whether its end came whole and any of its pictures decodes. */
  boolean finish() {
    return assembler.finish();
  }

  /** Whether a first packet that is past the announced one cannot be the origin's own first. */
  private boolean isSurelyLate(RtpPacket first) {
    int skipped = claim.skipped(index, first);
    Integer rtpTime = claim.rtpTime(index);
    long late = rtpTime == null ? 0 : track.micros(first.timestamp() - rtpTime);
    // So few packets span less than a second: the rtptime then stands for the title's start.
    boolean fromZero = late >= 1_000_000 && !claim.isTitleStart();
    return skipped > ANNOUNCED_EARLY || (late > 0 && !fromZero);
  }
}
