package org.lamina.rtsp.timeline;

import java.util.function.LongConsumer;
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

  /** A frame further ahead than this is a gap in the footage, or an outlier: the next one tells. */
  private static final long MAX_STEP = 10 * SECOND;

  private static final long MAX_OVERRUN = 60 * SECOND;

  private record Leap(int timestamp, long ticks, LongConsumer placed) {}

  private final Track track;
  private final MediaTime start;
  private final @Nullable Integer rtpTime;
  private final @Nullable MediaTime duration;
  private final Confidence confidence;
  private final boolean alone;
  private @Nullable Leap leap;
  private boolean started;
  private boolean afterOutlier;
  private int lastTimestamp;
  private long lastTicks;

  /**
   * @param rtpTime the timestamp that the origin says stands for {@code start}
   * @param alone whether the title has no other track
   */
  TrackClock(
      Track track,
      MediaTime start,
      @Nullable Integer rtpTime,
      @Nullable MediaTime duration,
      Confidence confidence,
      boolean alone) {
    this.alone = alone;
    this.track = track;
    this.start = start;
    this.rtpTime = rtpTime;
    this.duration = duration;
    this.confidence = confidence;
  }

  /**
   * Places frames in their order: at once, or after a leap ahead when the next frame has come.
   *
   * @param present how far the fill has come on any track, in microseconds
   * @param placed takes the frame's ticks
   */
  void place(int timestamp, boolean afterLoss, long present, LongConsumer placed) {
    if (!started) {
      started = true;
      placed.accept(moveTo(timestamp, first(timestamp, afterLoss, present)));
      return;
    }
    boolean afterGap = leap != null && track.micros(timestamp - leap.timestamp()) > -MAX_STEP / 2;
    settleLeap(afterGap);
    long ticks = lastTicks + (timestamp - lastTimestamp);
    long micros = track.micros(ticks);
    if (!isPlausible(micros, present)) {
      placed.accept(outlier(timestamp));
    } else if (micros > Math.max(present, track.micros(lastTicks)) + MAX_STEP) {
      leap = new Leap(timestamp, ticks, placed);
    } else {
      placed.accept(moveTo(timestamp, ticks));
    }
  }

  /** Places a last frame that is still held back. */
  void finish() {
    settleLeap(true);
  }

  private void settleLeap(boolean gap) {
    Leap held = leap;
    leap = null;
    if (held != null) {
      held.placed()
          .accept(gap ? moveTo(held.timestamp(), held.ticks()) : outlier(held.timestamp()));
    }
  }

  private long outlier(int timestamp) {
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

  private long first(int timestamp, boolean afterLoss, long present) {
    if (rtpTime != null) {
      long ticks = track.ticks(start.micros()) + fromStart(timestamp - rtpTime);
      long micros = track.micros(ticks);
      if (micros >= start.micros() - MAX_PREROLL && micros <= present + MAX_AHEAD) {
        if (afterLoss && mayBeFromZero(timestamp - rtpTime)) {
          distrust();
        }
        return ticks;
      }
    }
    distrust();
    return track.ticks(present);
  }

  /** A known frame can still place a lone track, but says nothing of the others. */
  private void distrust() {
    if (alone) {
      confidence.doubt();
    } else {
      confidence.lose();
    }
  }

  /** Whether both readings of {@link #fromStart} fit a frame that is not the origin's first. */
  private boolean mayBeFromZero(int sinceRtpTime) {
    return start.micros() > 0 && track.micros(sinceRtpTime) > start.micros() - SECOND / 4;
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
