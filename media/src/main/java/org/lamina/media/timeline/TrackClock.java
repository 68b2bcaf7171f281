package org.lamina.media.timeline;

import java.time.Instant;
import java.util.OptionalLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.ReplayStamp;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.ClockRange;
import org.lamina.media.time.MediaTime;

/**
 * Turns one track's 32-bit RTP timestamps into ticks on the title's timeline: by ONVIF's stamps if
 * the position was asked for by the clock, and otherwise by the origin's answer to PLAY. The stamps
 * say when each frame was recorded, so they hold across gaps, where the RTP timestamps may just run
 * on.
 */
final class TrackClock implements FrameAssembler.Clock {
  /** An RTP timestamp, and the time that its ONVIF stamp gives. */
  private record Stamp(int timestamp, long ticks) {}

  private final Track track;
  private final int index;
  private final PlayClaim claim;
  private final PlacementConfidence confidence;
  private final TitleEvidence evidence;
  private final TitleBounds bounds;
  private final LongSupplier present;
  private final Runnable otherFootage;
  private final Runnable distrust;
  private boolean started;
  private int lastTimestamp;
  private long lastTicks;
  private @Nullable Stamp latest;

  /** A frame without a marker is placed only when the next has brought its own stamp. */
  private @Nullable Stamp earlier;

  /**
   * @param present how far the fill has come on any track, in microseconds
   * @param otherFootage runs for a frame that was recorded at another time than was asked for
   */
  TrackClock(
      Tracks tracks,
      int index,
      PlayClaim claim,
      PlacementConfidence confidence,
      TitleEvidence evidence,
      TitleBounds bounds,
      LongSupplier present,
      Runnable otherFootage) {
    this.index = index;
    this.claim = claim;
    this.confidence = confidence;
    this.evidence = evidence;
    this.bounds = bounds;
    this.present = present;
    this.otherFootage = otherFootage;
    track = tracks.get(index);
    // A known frame can still place a lone track, but says nothing of the others.
    distrust =
        tracks.count() == 1
            ? confidence::doubt
            : tracks.setsThePace(index) ? confidence::lose : () -> {};
  }

  /** Notes a packet's ONVIF stamp, if it has one, and returns the packet without it. */
  RtpPacket takeStamp(RtpPacket packet) {
    Instant epoch = claim.epoch();
    if (epoch != null && (latest == null || latest.timestamp != packet.timestamp())) {
      ReplayStamp stamp =
          ReplayStamp.of(packet, ClockRange.instantOf(epoch, claim.start())).orElse(null);
      if (stamp != null) {
        long micros = ClockRange.positionOf(epoch, stamp.time()).micros();
        earlier = latest;
        latest = new Stamp(packet.timestamp(), track.ticks(micros));
      }
    }
    return ReplayStamp.remove(packet);
  }

  @Override
  public OptionalLong ticks(int timestamp, boolean afterLoss) {
    Stamp stamp = earlier != null && earlier.timestamp == timestamp ? earlier : latest;
    if (stamp == null) {
      long ticks = unwrap(timestamp, afterLoss);
      return OptionalLong.of(ticks + track.ticks(holesBefore(track.micros(ticks))));
    }
    long ticks = stamp.ticks + (timestamp - stamp.timestamp);
    if (bounds.isOtherFootage(track.micros(ticks), claim.asked(), confidence.isStamped())) {
      otherFootage.run();
      return OptionalLong.empty();
    }
    confidence.stamp();
    return OptionalLong.of(ticks);
  }

  private long unwrap(int timestamp, boolean afterLoss) {
    lastTicks = started ? lastTicks + (timestamp - lastTimestamp) : first(timestamp, afterLoss);
    lastTimestamp = timestamp;
    started = true;
    return lastTicks;
  }

  private long first(int timestamp, boolean afterLoss) {
    OptionalLong announced = claim.firstTicks(index, track, timestamp, present.getAsLong());
    if (announced.isEmpty() || (afterLoss && claim.mayCountFromZero(index, track, timestamp))) {
      distrust.run();
    }
    return announced.orElse(track.ticks(present.getAsLong()));
  }

  /** How much of the recording the timestamps have run on over by this time, in microseconds. */
  private long holesBefore(long micros) {
    long skipped = 0;
    for (RecordedSpans.Span hole : evidence.holes()) {
      if (claim.start().isBefore(hole.from())
          && micros + skipped + MediaTime.TOLERANCE.micros() >= hole.from().micros()) {
        skipped += hole.to().minus(hole.from()).micros();
      }
    }
    return skipped;
  }
}
