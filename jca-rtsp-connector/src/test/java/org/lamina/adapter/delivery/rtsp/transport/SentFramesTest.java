package org.lamina.adapter.delivery.rtsp.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.Frame;

class SentFramesTest {
  private static final ByteBuffer NOTHING = ByteBuffer.allocate(0);

  private static Frame frame(int track, int time) {
    return new Frame(track, time, time, FrameRole.PLAIN, 0, NOTHING, 0, 0);
  }

  @Test
  void everyPacketIsFoundWhileTheRingTurnsAndGrowsAndItsNumbersWrap() {
    var sent = new SentFrames();
    for (int i = 0; i < 2000; i++) {
      sent.add(frame(0, i), 62_000 + 3 * i, 3, -i);
      if (i % 2 == 0) {
        sent.removeOldest();
      }
    }

    assertThat(sent.size()).isEqualTo(1000);
    assertThat(sent.oldestFrame()).isEqualTo(frame(0, 1000));
    assertThat(sent.withPacket(0, 62_000 + 3 * 999 + 2)).isNull();
    for (int i = 1000; i < 2000; i++) {
      int first = (62_000 + 3 * i) & 0xffff;
      assertThat(sent.withPacket(0, (first + 2) & 0xffff))
          .isEqualTo(new SentFrames.Sent(i, frame(0, i), first, -i));
    }
  }

  @Test
  void tracksHaveNumbersOfTheirOwn() {
    var sent = new SentFrames();
    sent.add(frame(0, 1), 7, 1, 10);
    sent.add(frame(1, 2), 7, 1, 20);

    assertThat(sent.withPacket(0, 7).timestamp()).isEqualTo(10);
    assertThat(sent.withPacket(1, 7).timestamp()).isEqualTo(20);
    assertThat(sent.withPacket(1, 8)).isNull();
  }
}
