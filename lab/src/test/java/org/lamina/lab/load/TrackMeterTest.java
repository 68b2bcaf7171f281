package org.lamina.lab.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrackMeterTest {
  private static final int OFFSET = 3;
  private static final int LENGTH = 100;

  private final TrackMeter meter = new TrackMeter(90_000);

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "in order,             7 8 9,           0",
    "wrapping,             65534 65535 0 1, 0",
    "across the sign bit,  32766 32767 32768 32769, 0",
    "a run lost,           1 2 9 10,        1",
    "lost at the wrap,     65535 1 2,       1",
    "doubled,              1 2 2 3,         1",
    "swapped,              1 3 2 4 5,       2"
  })
  void countsGaps(String name, String sequences, int gaps) throws ProtocolException {
    for (String sequence : sequences.split(" ", -1)) {
      receive(Integer.parseInt(sequence), 0, true, 0);
    }
    assertThat(meter.tally().gaps()).as(name).isEqualTo(gaps);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "at the limit,           0 9000,                  0 300,           0",
    "past the limit,         0 9000,                  0 301,           1",
    "sent ahead then paused, 0 90000 180000 189000,   0 1 2 2100,      0",
    "a delay that lasts,     0 9000 18000 27000,      0 400 500 600,   3",
    "B-frames,               0 36000 9000 18000,      0 400 401 402,   0",
    "late B-frames,          0 36000 9000 18000,      0 400 401 601,   1",
    "wrapping in time,       4294965000 6704,         0 300,           0",
    "wrapping late,          4294965000 6704,         0 301,           1",
    "a whole turn,           0 1800000000 3600000000 1105032704, 0 20000000 40000000 60000201, 1"
  })
  void countsLateFrames(String name, String stamps, String arrivalMillis, int late)
      throws ProtocolException {
    String[] stamp = stamps.split(" ", -1);
    String[] arrival = arrivalMillis.split(" ", -1);
    for (int i = 0; i < stamp.length; i++) {
      receive(i, Long.parseLong(stamp[i]), true, 5000 + Long.parseLong(arrival[i]));
    }
    assertThat(meter.tally().lateFrames()).as(name).isEqualTo(late);
  }

  @Test
  void judgesAFrameOnceByItsLastPacket() throws ProtocolException {
    receive(0, 0, false, 0);
    receive(1, 0, false, 250);
    receive(2, 0, true, 260);
    assertThat(meter.tally()).isEqualTo(new Tally(3 * LENGTH, 1, 0, 1));
  }

  @Test
  void fallsBehindInSilence() throws ProtocolException {
    receive(0, 0, true, 0);
    receive(1, 90_000, true, 10);
    assertThat(meter.behindNanos(7_000_000_000L) / 1_000_000).isEqualTo(6000);
  }

  @Test
  void endsAtAByeBehindASenderReport() {
    String report = "80c80006" + "cb".repeat(24);
    ByteBuffer compound = ByteBuffer.wrap(HexFormat.of().parseHex(report + "81cb000100000001"));
    meter.rtcp(compound, 0, 28);
    assertThat(meter.ended()).isFalse();
    meter.rtcp(compound, 0, 36);
    assertThat(meter.ended()).isTrue();
  }

  @Test
  void refusesWhatIsNotRtp() {
    assertThatThrownBy(() -> meter.rtp(ByteBuffer.allocate(20), 0, 20, 0))
        .hasMessageContaining("not RTP");
  }

  private void receive(int sequence, long stamp, boolean marker, long millis)
      throws ProtocolException {
    ByteBuffer packet = ByteBuffer.allocate(OFFSET + LENGTH).position(OFFSET);
    packet
        .put((byte) 0x80)
        .put((byte) (marker ? 0xe0 : 0x60))
        .putShort((short) sequence)
        .putInt((int) stamp);
    meter.rtp(packet, OFFSET, LENGTH, millis * 1_000_000);
  }
}
