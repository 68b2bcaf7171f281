package org.lamina.media.mp4;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.PlayClaim;

/** Reads a movie from a key frame on as RTP packets, with its tracks merged by decode time. */
public final class MovieReader {
  /** An intake takes the first sound after a seek for clipped, so some is read from before it. */
  private static final long SOUND_BEFORE = 50_000;

  /** A packet of a track. */
  public record Packet(int track, RtpPacket packet) {}

  private final Movie movie;
  private final MediaTime start;
  private final SampleCursor[] next;
  private final int[] sequences;

  public MovieReader(Movie movie, MediaTime from) throws IOException, UnplayableFile {
    this.movie = movie;
    next = new SampleCursor[movie.parts().size()];
    sequences = new int[next.length];
    try (FileChannel file = FileChannel.open(movie.file())) {
      List<SampleTables.Open> tables = tables(file);
      SampleIndex lead = samples(0);
      PlayedSamples trim = trim(0);
      long wanted = Math.max(trim.from(), Math.min(from.micros() - movie.delay(), trim.end() - 1));
      SampleCursor key =
          from.equals(MediaTime.ZERO) && !trim.cutsTheStart()
              ? lead.first()
              : lead.keyAt(tables.get(0), wanted);
      boolean first = key.number() == 0 || lead.shown(key) <= trim.from();
      start = new MediaTime(first ? 0 : Math.max(0, lead.shown(key) + movie.delay()));
      for (int track = 0; track < next.length; track++) {
        long sound = Math.max(0, start.micros() - (track == 0 ? 0 : SOUND_BEFORE)) - movie.delay();
        next[track] =
            movie.sdp().tracks().get(track).isVideo()
                ? key
                : samples(track).from(tables.get(track), sound);
      }
    }
  }

  /**
   * Timestamps are the timeline's ticks. The position asked for is given as one that no frame has.
   */
  public PlayClaim claim() {
    Map<Integer, RtpInfo> info = new HashMap<>();
    for (int track = 0; track < next.length; track++) {
      info.put(track, new RtpInfo("", 0, timestamp(track, start.micros())));
    }
    return new PlayClaim(
        start.equals(MediaTime.ZERO) ? start : start.plus(MediaTime.TOLERANCE), start, info);
  }

  /** The packets of at most so many samples, and of none after so many bytes. Empty at the end. */
  public List<Packet> read(int mostSamples, int mostBytes) throws IOException, UnplayableFile {
    List<Packet> packets = new ArrayList<>();
    try (FileChannel file = FileChannel.open(movie.file())) {
      List<SampleTables.Open> tables = tables(file);
      long bytes = 0;
      for (int count = 0, track;
          (packets.isEmpty() || (count < mostSamples && bytes < mostBytes)) && (track = due()) >= 0;
          count++) {
        SampleCursor sample = next[track];
        if (sample.size() > 0 && samples(track).shown(sample) >= trim(track).from()) {
          ByteBuffer data = Boxes.read(file, sample.offset(), sample.size());
          bytes += data.limit();
          pack(track, samples(track).shown(sample) + movie.delay(), data, packets);
        }
        sample.next(tables.get(track));
      }
    }
    return packets;
  }

  /** The track whose next sample is decoded first; -1 if none is left. */
  private int due() {
    int due = -1;
    for (int track = 0; track < next.length; track++) {
      if (!next[track].hasEnded()
          && next[track].number() < trim(track).until()
          && (due < 0 || samples(track).decoded(next[track]) < samples(due).decoded(next[due]))) {
        due = track;
      }
    }
    return due;
  }

  private void pack(int track, long time, ByteBuffer sample, List<Packet> packets)
      throws UnplayableFile {
    List<ByteBuffer> payloads = movie.parts().get(track).coding().packing().payloads(sample);
    for (int i = 0; i < payloads.size(); i++) {
      int marker = i == payloads.size() - 1 ? 0x80 : 0;
      ByteBuffer packet =
          ByteBuffer.allocate(RtpPacket.HEADER + payloads.get(i).remaining())
              .put((byte) 0x80)
              .put((byte) (marker | (Movie.FIRST_PAYLOAD_TYPE + track)))
              .putShort((short) sequences[track]++)
              .putInt(timestamp(track, time))
              .putInt(0)
              .put(payloads.get(i));
      packets.add(new Packet(track, RtpPacket.parse(packet.array()).orElseThrow()));
    }
  }

  private int timestamp(int track, long time) {
    return (int) movie.sdp().tracks().get(track).ticks(time);
  }

  private List<SampleTables.Open> tables(FileChannel file) {
    return movie.parts().stream().map(part -> part.samples().tables().open(file)).toList();
  }

  private PlayedSamples trim(int track) {
    return movie.parts().get(track).trim();
  }

  private SampleIndex samples(int track) {
    return movie.parts().get(track).samples();
  }
}
