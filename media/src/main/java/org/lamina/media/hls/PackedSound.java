package org.lamina.media.hls;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.lamina.media.fmp4.Content;
import org.lamina.media.frame.Depacketizer;
import org.lamina.media.frame.Frame;
import org.lamina.media.sdp.Track;

/** Writes a segment of packed audio: a tag with its time, and then the frames as they are. */
final class PackedSound implements SegmentWriter {
  private static final String TIMESTAMP_OWNER = "com.apple.streaming.transportStreamTimestamp";

  private final Track track;
  private boolean begun;

  PackedSound(Track track) {
    this.track = track;
  }

  @Override
  public List<Content> write(Fragment fragment) {
    List<Content> contents = new ArrayList<>();
    if (!begun) {
      begun = true;
      contents.add(
          timestampTag(
              fragment.others().isEmpty()
                  ? fragment.from()
                  : fragment.others().get(0).get(0).time()));
    }
    for (List<Frame> frames : fragment.others()) {
      Depacketizer.units(track, frames)
          .forEach(unit -> unit.parts().forEach(frame -> contents.add(Content.of(frame))));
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
    long ticks = Math.max(0, micros + Fragment.ORIGIN_MICROS) * 9 / 100;
    return Content.of(tag.putLong(ticks & ((1L << 33) - 1)).array());
  }
}
