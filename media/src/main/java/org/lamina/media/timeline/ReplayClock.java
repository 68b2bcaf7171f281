package org.lamina.media.timeline;

import java.time.Instant;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.lamina.media.rtp.ReplayStamp;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.ClockRange;
import org.lamina.media.time.MediaTime;

/**
 * One track's times from ONVIF's stamps. They say when each frame was recorded, so they hold across
 * gaps, where the RTP timestamps may just run on.
 */
final class ReplayClock {
  private record Tie(int timestamp, long ticks) {}

  private final Track track;
  private final Instant epoch;
  private final Instant near;

  /** A frame without a marker is placed only when the next has brought its own stamp. */
  private @Nullable Tie earlier;

  private @Nullable Tie latest;

  ReplayClock(Track track, Instant epoch, MediaTime start) {
    this.track = track;
    this.epoch = epoch;
    near = ClockRange.instantOf(epoch, start);
  }

  /** Notes a packet's stamp, and returns the packet without it. */
  RtpPacket take(RtpPacket packet) {
    if (latest == null || latest.timestamp != packet.timestamp()) {
      ReplayStamp.of(packet, near)
          .ifPresent(
              stamp -> {
                earlier = latest;
                long micros = ClockRange.positionOf(epoch, stamp.time()).micros();
                latest = new Tie(packet.timestamp(), track.ticks(micros));
              });
    }
    return ReplayStamp.remove(packet);
  }

  /** Empty while the track has brought no stamp. */
  OptionalLong ticks(int timestamp) {
    Tie tie = earlier != null && earlier.timestamp == timestamp ? earlier : latest;
    return tie == null
        ? OptionalLong.empty()
        : OptionalLong.of(tie.ticks + (timestamp - tie.timestamp));
  }
}
