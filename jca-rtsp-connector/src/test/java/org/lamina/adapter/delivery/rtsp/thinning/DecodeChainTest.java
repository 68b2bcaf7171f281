package org.lamina.adapter.delivery.rtsp.thinning;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.Frame;
import org.lamina.media.sdp.Track;

class DecodeChainTest {
  private final DecodeChain chain =
      new DecodeChain(new Track("video", "H265", 90_000, Map.of(), "", ""));

  @Test
  void aSubLayersNonReferencePictureIsNeededOnlyAboveIt() {
    chain.dropped(picture(1, false), false);
    assertThat(allowed(false)).containsExactly(true, true, false);
  }

  @Test
  void aSubLayersReferencePictureIsNeededWithinItToo() {
    chain.dropped(picture(1, true), false);
    assertThat(allowed(false)).containsExactly(true, false, false);
  }

  @Test
  void aKeyFrameMendsAllButItsLeadingPictures() {
    chain.dropped(picture(0, true), false);
    assertThat(allowed(false)).containsOnly(false);
    chain.keyFrame(true);
    assertThat(allowed(false)).containsOnly(true);
    assertThat(allowed(true)).containsOnly(false);
    chain.keyFrame(true);
    assertThat(allowed(true)).containsOnly(true);
  }

  private List<Boolean> allowed(boolean leading) {
    return IntStream.range(0, 3)
        .mapToObj(level -> chain.allows(picture(level, true), leading))
        .toList();
  }

  /** One packet with a trailing picture's first slice. */
  private static Frame picture(int level, boolean referenced) {
    ByteBuffer data = ByteBuffer.allocate(20).putShort(2, (short) 16).put(4, (byte) 0x80);
    data.put(16, (byte) (referenced ? 2 : 0)).put(17, (byte) (level + 1)).put(18, (byte) 0x80);
    return new Frame(
        0,
        0,
        0,
        level == 0 && referenced ? FrameRole.REFERENCE : FrameRole.DISPOSABLE,
        0,
        data,
        0,
        20);
  }
}
