package org.lamina.adapter.source.rtsp.client;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lamina.media.codec.FrameInspector;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.codec.NalUnits;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** How one stream's timestamps advance, which can show that a step in its numbers took nothing. */
final class TimestampCadence {
  /** So many packets do not vanish exactly between two frames that are neighbours in time. */
  private static final int JUMP = 512;

  private static final int MIN_SEEN = 3;

  /** Allows for rounding and a little jitter; a missing frame doubles an advance. */
  private static final double SLACK = 1.25;

  private final Supplier<FrameInspector> inspectors;
  private @Nullable RtpPacket last;
  private int latest;
  private int seen;
  private long least = Long.MAX_VALUE;
  private long most;

  /** Whether a frame has had several packets. */
  private boolean fragmented;

  TimestampCadence(Track track) {
    inspectors = FrameInspector.forTrack(track);
  }

  void saw(RtpPacket packet, boolean afterLoss) {
    if (last != null && !afterLoss) {
      int advance = packet.timestamp() - last.timestamp();
      fragmented |= advance == 0;
      if (advance != 0) {
        seen = Math.min(MIN_SEEN, seen + 1);
        least = Math.min(least, advance);
        most = Math.max(most, Math.abs((long) advance));
      }
    }
    latest = last == null || isLater(packet) ? packet.timestamp() : latest;
    last = packet;
  }

  /** Whether its time is past that of every packet seen. */
  boolean isLater(RtpPacket packet) {
    return packet.timestamp() - latest > 0;
  }

  /**
   * Whether a packet starts the frame that is due after a whole one. Where pictures are reordered
   * or unevenly spaced, only a step backwards or a long one can be cleared so.
   */
  boolean leavesNoRoom(RtpPacket packet, int step) {
    if (last == null || seen < MIN_SEEN || (fragmented && !last.marker())) {
      return false;
    }
    int advance = packet.timestamp() - last.timestamp();
    if (advance == 0 || Math.abs((long) advance) > SLACK * most) {
      return false;
    }
    FrameInspector format = inspectors.get();
    if (step <= 0 || step > JUMP) {
      return !NalUnits.continuesUnit(format, packet);
    }
    boolean even = most <= SLACK * least && advance > 0 && advance <= SLACK * least;
    return even && (format.knowsPictures() ? opensPicture(format, packet) : !fragmented);
  }

  /** Whether the fragments of a NAL unit show that something before a packet is missing. */
  boolean breaksUnit(RtpPacket packet) {
    FrameInspector format = inspectors.get();
    return last != null
        && NalUnits.leavesUnitOpen(format, last) != NalUnits.continuesUnit(format, packet);
  }

  /** Parameter sets may have been lost before a key frame, and a slice before any other. */
  private static boolean opensPicture(FrameInspector format, RtpPacket packet) {
    format.inspect(packet.payload());
    return format.role() == FrameRole.REFERENCE || format.role() == FrameRole.DISPOSABLE;
  }
}
