package org.lamina.lab.net;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CaptureTest {
  private final Capture capture = new Capture();

  @Test
  void aPacketIsLostInTheIntervalInWhichItWasOffered() {
    video(1, "near0 in", 1);
    video(1, "near0 in", 2);
    video(3, "far0 out", 1);
    video(3, "near0 in", 3);
    video(3, "far0 out", 3);

    assertThat(capture.loss(0, 2)).isEqualTo(0.5);
    assertThat(capture.loss(2, 4)).isZero();
    assertThat(capture.loss(4, 6)).as("silence is no success").isEqualTo(1);
  }

  @Test
  void onlyAReportWithABlockOnTheVideoCounts() {
    video(1, "near0 in", 1);
    rtcp(2, "80c9000100000007" + "81cd0003000000070000abcd00010000");
    rtcp(3, "81c9000700000007" + "00001111" + "00".repeat(20));
    rtcp(4, "81c9000700000007" + "0000abcd" + "00".repeat(20));

    assertThat(capture.videoReports()).containsExactly(4.0);
    assertThat(capture.nacks()).isEqualTo(1);
  }

  @Test
  void randomBytesThatLookLikeRtcpArePassedOver() {
    video(1, "near0 in", 1);
    rtcp(2, "9fc90002000000070000abcd");
    rtcp(3, "81cd7777000000070000abcd");

    assertThat(capture.videoReports()).isEmpty();
    assertThat(capture.nacks()).isZero();
  }

  private void video(int second, String where, int sequence) {
    capture.add(
        "%d000000000 %s 1400 99 8060%04x000000000000abcd".formatted(second, where, sequence));
  }

  private void rtcp(int second, String hex) {
    capture.add("%d000000000 far0 in %d 0 %s".formatted(second, hex.length() / 2, hex));
  }
}
