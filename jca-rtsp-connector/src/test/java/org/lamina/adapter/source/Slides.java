package org.lamina.adapter.source;

import java.net.URI;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.Take;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;

/** A title of one H.264 key frame a second, whose block n starts at 2n seconds. */
public final class Slides {
  public static final String MEDIA = "m=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\n";

  private Slides() {}

  /** With null for its seconds, the title has no end. */
  public static Title title(@Nullable Integer seconds) {
    var duration = seconds == null ? null : MediaTime.ofMillis(1000L * seconds);
    return new Title(
        new TitleName("o", "slides"),
        new UUID(1, 2),
        new Description(MEDIA, duration, Validity.NONE));
  }

  public static FillOrder order(Title title, FillOrder.Trait... traits) {
    var upstream =
        new Upstream(
            URI.create("rtsp://origin.invalid"), null, Upstream.Transport.TCP, Dialect.PLAIN);
    return new FillOrder(1, title, upstream, Landmark.START, false, 4, Set.of(traits));
  }

  public static Sdp sdp(Title title) {
    MediaTime duration = title.description().duration();
    return Async.now(
            () -> Sdp.parse((duration == null ? "" : "a=range:npt=0-" + duration + "\r\n") + MEDIA))
        .join();
  }

  public static Tracks tracks() {
    return Tracks.of(sdp(title(null)).tracks());
  }

  public static Landmark start(int block) {
    return block == 0 ? Landmark.START : frame(2 * block).landmark();
  }

  /** The key frame at so many tenths of a second. */
  public static RtpPacket packet(int tenth) {
    return Take.packet(
        tenth,
        9000 * tenth,
        true,
        ByteBuffer.allocate(50).putShort((short) 0x6588).putInt(tenth + 1).array());
  }

  /** Gives an open block its two frames, and closes it. */
  public static BlockFrames complete(BlockFrames block, BlockFrames.State state) {
    int second = (int) block.start().time().seconds();
    block.add(frame(second));
    block.add(frame(second + 1));
    block.endAt(frame(second + 2).landmark());
    block.close(state);
    return block;
  }

  private static Frame frame(int second) {
    ByteBuffer data = Frame.framed(List.of(packet(10 * second)));
    return new Frame(
        0,
        90_000L * second,
        1_000_000L * second,
        FrameRole.KEY,
        second + 1,
        data,
        0,
        data.capacity());
  }
}
