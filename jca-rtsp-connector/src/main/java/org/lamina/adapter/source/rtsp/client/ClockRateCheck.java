package org.lamina.adapter.source.rtsp.client;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import org.lamina.media.sdp.Track;

/**
 * Finds the rate of a track's timestamps when its SDP states another than its format allows. Mostly
 * the SDP is wrong, but some servers do count at the rate that they state. Either way, timestamps
 * are passed on at the format's rate.
 */
final class ClockRateCheck {
  /**
   * How long the track is watched. Its two halves must agree, so that no stall or burst decides.
   */
  static final int MILLIS = 1000;

  private static final double TOLERANCE = 1.25;
  private static final double MAX_PICTURES_A_SECOND = 65;
  private static final int MAX_POINTS = 1024;

  /** A timestamp later than those before it, counted from the first, and when it came. */
  private record Point(long ticks, long nanos) {}

  private final Track track;
  private final int stated;
  private final List<Point> points = new ArrayList<>();
  private final TreeSet<Long> times = new TreeSet<>();
  private int first;
  private int last;
  private long elapsed;
  private boolean countsAsStated;

  /**
   * @param track at its format's rate
   */
  ClockRateCheck(Track track, int stated) {
    this.track = track;
    this.stated = stated;
  }

  void saw(int timestamp, long nanos) {
    if (points.isEmpty()) {
      first = timestamp;
      last = timestamp;
    }
    long ticks = (long) (timestamp - first);
    if (times.size() < MAX_POINTS
        && times.add(ticks)
        && (points.isEmpty() || ticks > points.get(points.size() - 1).ticks)) {
      points.add(new Point(ticks, nanos));
    }
  }

  /** By real time if the track came at the pace of either rate, or else by its picture rate. */
  void decide() {
    countsAsStated =
        runsAt(stated, track.clockRate())
            || (!runsAt(track.clockRate(), stated)
                && isPlausible(stated)
                && !isPlausible(track.clockRate()));
  }

  /** A packet's timestamp at the format's rate. Call in the packets' order. */
  int advance(int timestamp) {
    elapsed += (long) (timestamp - last);
    last = timestamp;
    return standard(timestamp);
  }

  /** The same for a timestamp near the latest packet's. */
  int standard(int timestamp) {
    double ticks = (double) (elapsed + (timestamp - last)) * track.clockRate() / stated;
    return countsAsStated ? first + (int) Math.round(ticks) : timestamp;
  }

  private boolean runsAt(int rate, int other) {
    int end = points.size() - 1;
    return end >= 2 && runsAt(rate, other, 0, end / 2) && runsAt(rate, other, end / 2, end);
  }

  private boolean runsAt(int rate, int other, int from, int to) {
    double measured =
        1e9
            * (points.get(to).ticks - points.get(from).ticks)
            / (points.get(to).nanos - points.get(from).nanos);
    double off = Math.abs(Math.log(measured / rate));
    return off < Math.log(TOLERANCE) && off < Math.abs(Math.log(measured / other));
  }

  /** A transport stream's timestamps are not those of pictures. */
  private boolean isPlausible(int rate) {
    if (times.size() < 3 || !track.isVideo() || track.encoding().equals("MP2T")) {
      return false;
    }
    double perSecond = (double) rate * (times.size() - 1) / (times.last() - times.first());
    return perSecond >= 1 && perSecond <= MAX_PICTURES_A_SECOND;
  }
}
