package org.lamina.rtsp.sdp;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lamina.rtsp.api.Refusal;

class RecentTest {
  private static final String MEDIA = "m=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\na=lang:";

  @Test
  void aTextIsParsedOnce() throws Refusal {
    var recent = new Recent();

    assertThat(recent.parse(MEDIA + "en")).isSameAs(recent.parse(MEDIA + "en"));
  }

  @Test
  void textsOfOneHashAreNotMistakenForEachOther() throws Refusal {
    var recent = new Recent();
    assertThat((MEDIA + "Aa").hashCode()).isEqualTo((MEDIA + "BB").hashCode());

    recent.parse(MEDIA + "Aa");

    assertThat(recent.parse(MEDIA + "BB").tracks().get(0).section()).contains("lang:BB");
  }
}
