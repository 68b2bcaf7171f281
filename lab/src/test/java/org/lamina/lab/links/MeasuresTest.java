package org.lamina.lab.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.net.CapturedFrame;
import org.lamina.lab.net.Packet;

class MeasuresTest {
  /** Ten frames a second. */
  private static final int TICKS = 9000;

  private final List<Packet> packets = new ArrayList<>();

  @Test
  void aForeignRepeatedOrMisplacedPictureIsNotIntact() {
    List<String> file = List.of("a", "b", "c", "d");

    assertThat(Decoded.intact(List.of("a", "d"), file)).isEqualTo(2);
    assertThat(Decoded.intact(List.of("a", "x", "c", "c", "b", "d"), file)).isEqualTo(3);
  }

  @Test
  void framesInDecodeOrderAreOnTime() throws IOException {
    int[] order = {0, 3, 1, 2, 6, 4, 5};
    for (int i = 0; i < order.length; i++) {
      send(order[i], i / 10.0);
    }

    assertThat(Lateness.of(frames()).worst()).isCloseTo(0, within(1e-9));
    assertThat(Lateness.of(frames()).receptionDelay()).isCloseTo(0, within(1e-9));
  }

  @Test
  void earlyFramesHideAStallOnlyInTaniguchisMean() throws IOException {
    send(0, 0);
    send(1, 0);
    send(2, 0);
    send(3, 0.6);

    Lateness lateness = Lateness.of(frames());

    assertThat(lateness.receptionDelay()).isCloseTo(0, within(1e-9));
    assertThat(lateness.findings())
        .extracting(Finding::measured)
        .containsExactly("75 ms, 300 ms", "1", "25.0%");
  }

  @Test
  void aGapIsAnOmissionUnlessItsFrameMayStillCome() {
    for (int frame : new int[] {0, 3, 4, 6, 7, 8, 9, 10, 11, 15, 13}) {
      send(frame, frame);
    }

    assertThat(Omissions.among(frames(), 10)).isEqualTo(new Omissions(3, 6, 0.3));
  }

  /** The timestamps wrap after the first frame. */
  private void send(int frame, double seconds) {
    packets.add(
        new Packet(
            seconds,
            Packet.VIDEO,
            1,
            (short) packets.size(),
            Integer.MAX_VALUE + frame * TICKS,
            100,
            0));
  }

  private List<CapturedFrame> frames() {
    return CapturedFrame.allOf(packets, Packet.VIDEO);
  }
}
