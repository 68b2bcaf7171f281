package org.lamina.lab.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class ReceptionStatsTest {
  private static final long SECOND = 1_000_000_000;

  private final ReceptionStats arrivals = new ReceptionStats(packet(0xfffe), 90_000);
  private final ByteBuffer out = ByteBuffer.allocate(1200);

  @Test
  void feedbackCountsItsReportsAcrossTheWrapAndPadsThem() {
    arrivals.rtp(packet(0xfffe), SECOND);
    arrivals.rtp(packet(0), SECOND * 5 / 4);

    arrivals.writeFeedback(out, 7, SECOND * 3 / 2);

    assertThat(words()).isEqualTo("8bcd0006 00000007 0000abcd fffe0003 82000000 81000000 00018000");
    assertThat(arrivals.hasNews()).isFalse();
  }

  @Test
  void theNextFeedbackGoesOnFromTheLast() {
    arrivals.rtp(packet(0xfffe), 0);
    arrivals.writeFeedback(out, 7, 0);
    arrivals.rtp(packet(0), 0);

    arrivals.writeFeedback(out.clear(), 7, 9 * SECOND);

    assertThat(words()).isEqualTo("8bcd0005 00000007 0000abcd ffff0002 00009ffe 00090000");
  }

  @Test
  void aLongGapTakesSeveralDatagrams() {
    arrivals.rtp(packet(0xfffe), 0);
    arrivals.rtp(packet(700), 0);

    arrivals.writeFeedback(out, 7, 0);

    assertThat(out.getShort(14)).isEqualTo((short) 512);
    assertThat(arrivals.hasNews()).isTrue();
  }

  @Test
  void aReceiverReportGivesLossAndTheTimeSinceTheSendersReport() {
    for (int sequence : new int[] {0xfffe, 0xffff, 1}) {
      arrivals.rtp(packet(sequence), 0);
    }
    arrivals.senderReport(0x1234_5678, SECOND);

    arrivals.writeReport(out, 7, SECOND * 3 / 2);

    assertThat(words())
        .isEqualTo("81c90007 00000007 0000abcd 40000001 00010001 00000000 12345678 00008000");
  }

  private static ByteBuffer packet(int sequence) {
    return ByteBuffer.allocate(12).putShort(2, (short) sequence).putInt(8, 0xabcd);
  }

  private String words() {
    return HexFormat.of()
        .formatHex(out.array(), 0, out.position())
        .replaceAll("(.{8})", "$1 ")
        .strip();
  }
}
