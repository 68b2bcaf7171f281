package org.lamina.media.hls;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.fmp4.Content;
import org.lamina.media.fmp4.MovieFragment;
import org.lamina.media.fmp4.Mp4Track;
import org.lamina.media.fmp4.VideoSamples;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** Gives the bytes of one segment's fragments, in their order. */
public final class SegmentWriter {
  private static final String TIMESTAMP_OWNER = "com.apple.streaming.transportStreamTimestamp";

  /** Before the MPEG audio in a payload (RFC 2250 section 3.5). */
  private static final int MPA_HEADER = 4;

  private final Tracks tracks;
  private final Rendition rendition;
  private final VideoSamples video;
  private final @Nullable SoundRuns sound;
  private boolean begun;

  public SegmentWriter(Tracks tracks, Rendition rendition) {
    this.tracks = tracks;
    this.rendition = rendition;
    video = new VideoSamples(tracks.get(tracks.lead()));
    boolean hasSound =
        rendition.kind() == Rendition.Kind.MP4 && rendition.track() != Rendition.NONE;
    sound = hasSound ? new SoundRuns(tracks.get(rendition.track()), rendition.gapless()) : null;
  }

  /** The pictures among them are read from their block only as they are written. */
  public List<Content> write(Fragment fragment) {
    return rendition.kind() == Rendition.Kind.PACKED ? packed(fragment) : mp4(fragment);
  }

  private List<Content> mp4(Fragment fragment) {
    Track track = tracks.get(tracks.lead());
    long origin = track.ticks(Fragment.ORIGIN_MICROS);
    long first =
        fragment.pictures().isEmpty()
            ? 0
            : Math.max(-origin, fragment.pictures().get(0).decodeTicks());
    List<MovieFragment.Entry> pictures = new ArrayList<>();
    for (Fragment.Picture picture : fragment.pictures()) {
      Frame frame = picture.frames().get(0);
      boolean key = frame.role().startsGop();
      // Two key frames in a row must differ in their number, whichever segments they are in.
      Content content =
          key && rendition.layers() == 1
              ? video.alone(picture.frames(), (int) (frame.time() / 10_000))
              : video.of(picture.frames());
      pictures.add(
          new MovieFragment.Entry(
              (int) Math.min(Integer.MAX_VALUE, picture.duration()),
              (int) (picture.ticks() - picture.decodeTicks()),
              key,
              content));
    }
    var run = new MovieFragment.Run(Mp4Track.VIDEO_ID, origin + first, pictures);
    return MovieFragment.of(
        1 + (int) (fragment.from() / 10_000),
        sound == null ? List.of(run) : List.of(run, sound.next(fragment)));
  }

  private List<Content> packed(Fragment fragment) {
    List<Content> contents = new ArrayList<>();
    if (!begun) {
      begun = true;
      contents.add(
          timestampTag(
              fragment.others().isEmpty()
                  ? fragment.from()
                  : fragment.others().get(0).get(0).time()));
    }
    for (RtpPacket packet :
        fragment.others().stream()
            .flatMap(List::stream)
            .flatMap(frame -> frame.packets().stream())
            .toList()) {
      ByteBuffer payload = packet.payload();
      byte[] frames = new byte[Math.max(0, payload.limit() - MPA_HEADER)];
      payload.get(payload.limit() - frames.length, frames);
      contents.add(Content.of(frames));
    }
    return contents;
  }

  /** An ID3 tag with the first sample's time in 33 bits of 90 kHz (RFC 8216 section 3.4). */
  private static Content timestampTag(long micros) {
    int body = TIMESTAMP_OWNER.length() + 1 + Long.BYTES;
    var tag = ByteBuffer.allocate(20 + body);
    tag.put("ID3".getBytes(US_ASCII)).put((byte) 4).putShort((short) 0).putInt(10 + body);
    tag.put("PRIV".getBytes(US_ASCII)).putInt(body).putShort((short) 0);
    tag.put(TIMESTAMP_OWNER.getBytes(US_ASCII)).put((byte) 0);
    return Content.of(
        tag.putLong((Math.max(0, micros + Fragment.ORIGIN_MICROS) * 9 / 100) & ((1L << 33) - 1))
            .array());
  }
}
