package org.lamina.rtsp.timeline;

import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.sdp.Track;

/** Turns one track's 32-bit RTP timestamps into ticks on the title's timeline. */
final class TrackClock {
  private static final long SECOND = 1_000_000;

  /** How far before the stated start a first frame may be: an honest origin's long GOP. */
  private static final long MAX_PREROLL = 30 * SECOND;

  /** How far ahead of the other tracks a first frame may be. */
  private static final long MAX_AHEAD = 5 * SECOND;

  private static final long MAX_STEP_BACK = 10 * SECOND;
  private static final long MAX_OVERRUN = 60 * SECOND;

  private final Track track;
  private final MediaTime start;
  private final @Nullable Integer rtpTime;
  private final @Nullable MediaTime duration;
  private final Confidence confidence;
  private boolean started;
  private boolean afterOutlier;
  private int lastTimestamp;
  private long lastTicks;

  /**
   * @param rtpTime the timestamp that the origin says stands for {@code start}
   */
  TrackClock(
      Track track,
      MediaTime start,
      @Nullable Integer rtpTime,
      @Nullable MediaTime duration,
      Confidence confidence) {
    this.track = track;
    this.start = start;
    this.rtpTime = rtpTime;
    this.duration = duration;
    this.confidence = confidence;
  }

  /**
   * @param present how far the fill has come on any track, in microseconds
   * @param alone whether the title has no other track
   */
  long place(int timestamp, long present, boolean alone) {
    if (!started) {
      started = true;
      return moveTo(timestamp, first(timestamp, present, alone));
    }
    long ticks = lastTicks + (timestamp - lastTimestamp);
    if (isPlausible(track.micros(ticks), present)) {
      return moveTo(timestamp, ticks);
    }
    if (afterOutlier) {
      confidence.lose();
      return moveTo(timestamp, lastTicks + 2);
    }
    afterOutlier = true;
    return lastTicks + 1;
  }

  private long moveTo(int timestamp, long ticks) {
    afterOutlier = false;
    lastTimestamp = timestamp;
    lastTicks = ticks;
    return ticks;
  }

  private boolean isPlausible(long micros, long present) {
    return micros >= track.micros(lastTicks) - MAX_STEP_BACK
        && micros <= (duration == null ? present : duration.micros()) + MAX_OVERRUN;
  }

  private long first(int timestamp, long present, boolean alone) {
    if (rtpTime != null) {
      long ticks = track.ticks(start.micros()) + fromStart(timestamp - rtpTime);
      long micros = track.micros(ticks);
      if (micros >= start.micros() - MAX_PREROLL && micros <= present + MAX_AHEAD) {
        return ticks;
      }
    }
    if (alone) {
      confidence.doubt();
    } else {
      confidence.lose();
    }
    return track.ticks(present);
  }

  /**
   * On a session's first PLAY, GStreamer's server lets a track's rtptime stand for the title's
   * start and not for the Range's. The first frame tells: it is at the Range's start either way.
   */
  private long fromStart(int sinceRtpTime) {
    int ifFromZero = sinceRtpTime - (int) track.ticks(start.micros());
    boolean fromZero =
        Math.abs((long) ifFromZero)
            < Math.min(track.clockRate() / 4, Math.abs((long) sinceRtpTime));
    return fromZero ? ifFromZero : sinceRtpTime;
  }
}
