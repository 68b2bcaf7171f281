package org.lamina.media.timeline;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.timeline.Film.Shot;

/**
 * One fill of a {@link Film}, from an origin with the given habits. Timestamps and sequence numbers
 * wrap soon after its start.
 *
 * @param asked the position, in microseconds
 * @param rounding the error in the position that the origin states
 */
public record Take(long asked, long rounding, Set<Quirk> quirks) {
  public static final Take WHOLE = new Take(0, 0, Set.of());
  private static final int RTP_TIME = -100_000;
  private static final int SEQUENCE = 65_500;

  /** What origins do. */
  public enum Quirk {
    RTPTIME_FROM_ZERO,
    CLIPS,
    SENDS_GOP_BEFORE,
    ECHOES,
    NO_RTP_INFO
  }

  /** A closed block. */
  public record Cut(BlockFrames footage, boolean whole, boolean placed) {
    public int slot() {
      return SlotGrid.slot(footage.start().time().micros());
    }
  }

  /** A packet, numbered within its track. */
  record Sent(Shot shot, int number, RtpPacket packet) {}

  /** Fills from origins that know where they start. */
  public static Arbitrary<Take> honest() {
    return Combinators.combine(
            Arbitraries.longs()
                .between(0, 130)
                .map(tenths -> tenths == 0 ? 0 : tenths * 100_000 + 2000),
            Arbitraries.longs().between(-980, 980),
            Arbitraries.subsetOf(Quirk.RTPTIME_FROM_ZERO, Quirk.CLIPS, Quirk.SENDS_GOP_BEFORE))
        .as(Take::new);
  }

  Take with(Quirk quirk) {
    return new Take(asked, rounding, Set.of(quirk));
  }

  /** The blocks that may be stored. */
  public List<Cut> stored(Film film) {
    return stored(film, Landmark.at(new MediaTime(asked)), null);
  }

  /** The same, over UDP if there is a choice of packets to lose. */
  List<Cut> stored(Film film, Landmark from, Predicate<Sent> lost) {
    Tracks tracks = film.tracks();
    Blocks blocks = new Blocks();
    BlockBuilder builder =
        new BlockBuilder(
            tracks,
            claim(film),
            from,
            new MediaTime(Film.LENGTH),
            lost != null,
            TitleEvidence.NONE,
            blocks);
    boolean[] gap = new boolean[2];
    boolean[] heard = new boolean[2];
    for (Sent sent : packets(film)) {
      int track = sent.shot().track();
      if (lost != null && lost.test(sent)) {
        gap[track] = true;
      } else {
        builder.packet(track, sent.packet(), gap[track] && heard[track]);
        heard[track] = true;
        gap[track] = false;
      }
    }
    builder.finish(!gap[0] && !gap[1]);
    return blocks.cuts.stream().filter(cut -> cut.whole() && cut.placed()).toList();
  }

  private long start(Film film) {
    long key = film.keyBefore(asked);
    return key > 0 && quirks.contains(Quirk.SENDS_GOP_BEFORE) ? key - 11_000 : key;
  }

  PlayClaim claim(Film film) {
    long start = start(film);
    long stated = quirks.contains(Quirk.ECHOES) ? asked : start == 0 ? 0 : start + rounding;
    RtpInfo info = new RtpInfo("", SEQUENCE, RTP_TIME);
    return quirks.contains(Quirk.NO_RTP_INFO)
        ? new PlayClaim(new MediaTime(asked), null, Map.of())
        : new PlayClaim(new MediaTime(asked), new MediaTime(stated), Map.of(0, info, 1, info));
  }

  List<Sent> packets(Film film) {
    long start = start(film);
    long key = film.keyBefore(start);
    boolean clips = start != key || quirks.contains(Quirk.CLIPS);
    Tracks tracks = film.tracks();
    List<Sent> sent = new ArrayList<>();
    int[] numbers = new int[2];
    boolean keySent = false;
    for (Shot shot : film.shots()) {
      int track = shot.track();
      keySent |= track == 0 && shot.time() == key;
      if (track == 0 ? keySent : shot.time() + Film.SOUND > start) {
        long time = clips ? Math.max(start, shot.time()) : shot.time();
        long zero = track == 0 && quirks.contains(Quirk.RTPTIME_FROM_ZERO) ? 0 : start;
        int timestamp = RTP_TIME + (int) tracks.get(track).ticks(time - zero);
        List<byte[]> payloads = Film.payloads(shot);
        for (int i = 0; i < payloads.size(); i++) {
          int number = numbers[track]++;
          sent.add(
              new Sent(
                  shot,
                  number,
                  packet(SEQUENCE + number, timestamp, i == payloads.size() - 1, payloads.get(i))));
        }
      }
    }
    return sent;
  }

  public static RtpPacket packet(int sequence, int timestamp, boolean marker, byte[] payload) {
    ByteBuffer bytes = ByteBuffer.allocate(RtpPacket.HEADER + payload.length);
    bytes.put((byte) 0x80).put((byte) (marker ? 0xe0 : 0x60)).putShort((short) sequence);
    return RtpPacket.parse(bytes.putInt(timestamp).putInt(7).put(payload).array()).orElseThrow();
  }

  /** Collects the blocks that a builder closes. */
  public static final class Blocks implements BlockBuilder.Sink {
    public final List<Cut> cuts = new ArrayList<>();

    @Override
    public void opened(BlockFrames footage) {}

    @Override
    public void closed(BlockFrames footage, boolean whole, boolean placed) {
      cuts.add(new Cut(footage, whole, placed));
    }

    @Override
    public void overran() {}

    @Override
    public void landmarkMissing() {}
  }
}
