package org.lamina.media.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RtcpFeedbackTest {
  private static final String REPORT =
      "81c90007 00000001 0000002a 10ffffff 00010005 00000000 12345678 00018000";
  private static final String NACK = "81cd0003 00000001 0000002a ffff8001";
  private static final String ARRIVALS =
      "8bcd0009 00000001 0000002a 00070003 84000000 9fff0000 0000002b 00010001 80000000 00000000";

  @Test
  void aCompoundPacketIsReadWhole() {
    assertThat(read(bytes(REPORT + NACK + ARRIVALS)))
        .containsExactly(
            new RtcpFeedback.Report(42, -1, 0x10005, 0x12345678, 1.5),
            "42 misses 65535",
            "42 misses 0",
            "42 misses 15",
            "42 got 7 1.0 s ago",
            "42 got 9 NaN s ago",
            "43 got 1 0.0 s ago");
  }

  @Property(seed = "2")
  void damageIsNeverAnError(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] packet = bytes(REPORT + NACK + ARRIVALS);
    packet[32 + random.nextInt(packet.length - 32)] = (byte) random.nextInt();
    assertThat(read(Arrays.copyOf(packet, 32 + random.nextInt(packet.length - 31))))
        .first()
        .isInstanceOf(RtcpFeedback.Report.class);
  }

  private static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }

  private static List<Object> read(byte[] packet) {
    List<Object> told = new ArrayList<>();
    RtcpFeedback.read(
        Unpooled.wrappedBuffer(packet),
        new RtcpFeedback.Listener() {
          @Override
          public void report(RtcpFeedback.Report report) {
            told.add(report);
          }

          @Override
          public void missing(int ssrc, int sequence) {
            told.add(ssrc + " misses " + sequence);
          }

          @Override
          public void arrived(int ssrc, int sequence, double delay) {
            told.add(ssrc + " got " + sequence + " " + delay + " s ago");
          }
        });
    return told;
  }
}
