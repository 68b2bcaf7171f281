package org.lamina.adapter.source.peer;

import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.sdp.Track;
import org.lamina.media.segment.Segment;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

class PeerSegmentValidatorTest {
  private static final Tracks TRACKS =
      Tracks.of(List.of(new Track("video", "H264", 90_000, Map.of(), "", "")));
  private static final Landmark START = new Landmark(MediaTime.ofMillis(6000), 0x11);
  private static final Landmark END = new Landmark(MediaTime.ofMillis(8000), 0x22);
  private static final Block OFFERED = block(START, END, false, 4);
  private static final String PACKET = "2400000e80e0000000083d60000000006588";
  private static final Frame KEY = frame(0, FrameRole.KEY, START.fingerprint(), PACKET);

  @Test
  void whatWasOfferedPasses() {
    assertThatNoException().isThrownBy(() -> check(OFFERED, 0, KEY));
  }

  @Test
  void anotherLayerOrBlockIsRefused() {
    assertRefused(OFFERED, 1, KEY, "not the segment that was offered");
    for (Block other :
        List.of(
            block(new Landmark(START.time(), 0x12), END, false, 4),
            block(new Landmark(MediaTime.ofMillis(7000), START.fingerprint()), END, false, 4),
            block(START, new Landmark(END.time(), 0x23), false, 4),
            block(START, END, true, 4),
            block(START, END, false, 3))) {
      assertRefused(other, 0, KEY, "not the segment that was offered");
    }
  }

  @Test
  void otherFootageUnderTheRightHeadIsRefused() {
    assertRefused(OFFERED, 0, frame(0, FrameRole.KEY, 0x12, PACKET), "lacks the key frame");
    assertRefused(
        OFFERED,
        0,
        frame(0, FrameRole.REFERENCE, START.fingerprint(), PACKET),
        "lacks the key frame");
  }

  @Test
  void aFrameOfAnUnknownTrackIsRefused() {
    assertRefused(OFFERED, 0, frame(1, FrameRole.KEY, START.fingerprint(), PACKET), "no RTP");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        PACKET + "24",
        "2400000f80e0000000083d60000000006588",
        "2400000e00e0000000083d60000000006588",
        "2500000e80e0000000083d60000000006588"
      })
  void aFrameThatIsNotWholePacketsIsRefused(String bytes) {
    assertRefused(OFFERED, 0, frame(0, FrameRole.KEY, START.fingerprint(), bytes), "no RTP");
  }

  private static void assertRefused(Block block, int layer, Frame frame, String cause) {
    assertThatIOException()
        .isThrownBy(() -> check(block, layer, frame))
        .withMessageContaining(cause);
  }

  /** Of a segment that has come as layer 0 of the block on offer. */
  private static void check(Block block, int layer, Frame frame) throws IOException {
    PeerSegmentValidator.check(
        new Segment(block, layer, List.of(new Layering.Entry(0, frame)), frame.data()),
        OFFERED,
        0,
        TRACKS);
  }

  private static Block block(Landmark start, Landmark end, boolean last, int layers) {
    return new Block(
        new BlockId(new UUID(1, 2), 3),
        start,
        end,
        last,
        List.of(125L, 0L, 0L, 0L).subList(0, layers));
  }

  private static Frame frame(int track, FrameRole role, int print, String hex) {
    ByteBuffer data = ByteBuffer.wrap(HexFormat.of().parseHex(hex));
    return new Frame(track, 540_000, START.time().micros(), role, print, data, 0, data.limit());
  }
}
