package org.lamina.adapter.delivery.rtsp.transport;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.rtsp.congestion.DecayingRatio;
import org.lamina.media.frame.Tracks;

/** When a UDP viewing's latest packets left, and how many there have been. */
final class SendTimes {
  /** Some seconds of packets, for a video track and for a sound track. */
  private static final int REMEMBERED = 1024;

  private static final int REMEMBERED_OF_SOUND = 256;

  /** One track's. Packets leave in the order of their numbers. */
  static final class Log {
    final Route.Stream stream;
    long packets;

    /** Those sent again with their own number and source. */
    long repeats;

    /** How many of its packets per-packet feedback has settled. */
    long settled;

    private final double[] times;

    private Log(Route.Stream stream, int remembered) {
      this.stream = stream;
      times = new double[remembered];
    }

    /** The place among all its packets of the latest with a sequence number; negative if none. */
    long place(int sequence) {
      long last = packets - 1;
      return last - ((stream.firstSequence() + last - sequence) & 0xffff);
    }

    /** NaN if it has not left, and minus infinity if that was too long ago to say. */
    double sentAt(int sequence) {
      long place = place(sequence);
      return place < 0 || packets - place > Short.MAX_VALUE ? Double.NaN : timeOf(place);
    }

    double timeOf(long place) {
      return packets - place > times.length
          ? Double.NEGATIVE_INFINITY
          : times[(int) (place % times.length)];
    }
  }

  private final Tracks tracks;
  private final @Nullable Log[] logs;
  private final DecayingRatio packetBytes = new DecayingRatio(200);
  private @Nullable Log main;
  private long bytes;
  private double latest = Double.NEGATIVE_INFINITY;

  SendTimes(Tracks tracks) {
    this.tracks = tracks;
    logs = new Log[tracks.count()];
  }

  void setUp(Route.Stream stream) {
    boolean leads = stream.track() == tracks.lead();
    boolean sound = !leads && tracks.get(stream.track()).isAudio();
    logs[stream.track()] = new Log(stream, sound ? REMEMBERED_OF_SOUND : REMEMBERED);
    if (main == null || leads || stream.track() == main.stream.track()) {
      main = logs[stream.track()];
    }
  }

  void note(int track, int size, double now, boolean again) {
    Log log = requireNonNull(logs[track]);
    if (again) {
      log.repeats += log.stream.repairType() == null ? 1 : 0;
    } else {
      log.times[(int) (log.packets++ % log.times.length)] = now;
    }
    if (log.equals(main)) {
      packetBytes.add(size, 1);
    }
    bytes += size;
    latest = now;
  }

  @Nullable Log ofSource(int ssrc) {
    for (Log log : logs) {
      if (log != null && log.stream.ssrc() == ssrc) {
        return log;
      }
    }
    return null;
  }

  /** The track whose feedback steers the rate: the video, if the viewer takes that. */
  @Nullable Log main() {
    return main;
  }

  long bytes() {
    return bytes;
  }

  /** The main track's usual size. */
  double packetBytes() {
    return packetBytes.value();
  }

  double latest() {
    return latest;
  }
}
