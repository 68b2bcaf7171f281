package org.lamina.media.timeline;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.Track;

/**
 * A synthetic title at 25 pictures a second. Each frame ends in its own number.
 *
 * @param gop pictures from one key frame to the next
 * @param bFrames between two reference pictures
 * @param skew how much later than the video the audio is sent, in microseconds
 * @param audioFrom where the audio begins; {@link #LENGTH} for a title without an audio track
 */
public record Film(
    int gop, int bFrames, boolean openGop, boolean opaque, long skew, long audioFrom) {
  public static final long LENGTH = 16_000_000;
  static final long PICTURE = 40_000;
  static final long SOUND = 21_333;
  private static final String SECTION = "m=media 0 RTP/AVP 96\r\n";

  /** A frame of the title, with its true time and the time at which it is sent. */
  public record Shot(int id, int track, long time, long due, char type) {}

  public static Arbitrary<Film> any() {
    return Combinators.combine(
            Arbitraries.of(1, 12, 25, 30, 50, 130),
            Arbitraries.integers().between(0, 3),
            Arbitraries.of(false, true),
            Arbitraries.of(false, false, true),
            Arbitraries.longs().between(-900_000, 900_000),
            Arbitraries.of(0L, 7_000L, 15_000L, LENGTH))
        .as(Film::new);
  }

  public Tracks tracks() {
    Track video = new Track("video", opaque ? "VP8" : "H264", 90_000, Map.of(), "", SECTION);
    Track audio = new Track("audio", "OPUS", 48_000, Map.of(), "", SECTION);
    return Tracks.of(audioFrom == LENGTH ? List.of(video) : List.of(video, audio));
  }

  /** In sending order. */
  public List<Shot> shots() {
    List<Shot> shots = new ArrayList<>();
    int count = (int) (LENGTH / PICTURE);
    int shown = 0;
    for (int i = 0; i < count; i++) {
      boolean key = i % gop == 0;
      boolean closesGop = i == count - 1 || (!openGop && (i + 1) % gop == 0);
      if (key || closesGop || i % gop % (bFrames + 1) == 0) {
        shots.add(new Shot(i, 0, i * PICTURE, shots.size() * PICTURE, key ? 'I' : 'P'));
        for (; shown < i; shown++) {
          shots.add(new Shot(shown, 0, shown * PICTURE, shots.size() * PICTURE, 'B'));
        }
        shown++;
      }
    }
    for (long time = audioFrom; time < LENGTH; time += SOUND) {
      shots.add(new Shot(shots.size(), 1, time, time + skew, 'A'));
    }
    shots.sort(Comparator.comparingLong(Shot::due));
    return shots;
  }

  /** The time of the last key frame at or before a time. */
  long keyBefore(long time) {
    return time - time % (gop * PICTURE);
  }

  /** A picture is two H.264 fragments. */
  static List<byte[]> payloads(Shot shot) {
    int start =
        switch (shot.type()) {
          case 'I' -> 0x7c8588;
          case 'P' -> 0x5c8198;
          default -> 0x1c819c;
        };
    byte[] first = ByteBuffer.allocate(8).putInt(start << 8).putInt(shot.id()).array();
    byte[] last = first.clone();
    last[1] ^= (byte) 0xc0;
    return shot.track() == 0 ? List.of(first, last) : List.of(first);
  }

  public static int id(Frame frame) {
    return frame.data().getInt(frame.offset() + frame.length() - 4);
  }

  public static List<Integer> ids(List<Frame> frames, int track) {
    return frames.stream().filter(frame -> frame.track() == track).map(Film::id).toList();
  }

  public List<Integer> ids(int track) {
    return shots().stream().filter(shot -> shot.track() == track).map(Shot::id).toList();
  }
}
