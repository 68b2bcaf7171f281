package org.lamina.media.sdp;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lamina.media.Refusal;

class ParsedDescriptionsTest {
  private static final String MEDIA = "m=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\na=lang:";

  @Test
  void aTextIsParsedAgainOnlyAfterItHasGoneUnusedLongest() throws Refusal {
    var recent = new ParsedDescriptions();
    Sdp used = recent.parse(MEDIA + "used");
    Sdp unused = recent.parse(MEDIA + "unused");

    for (int i = 0; i < ParsedDescriptions.KEPT; i++) {
      assertThat(recent.parse(MEDIA + i).tracks().get(0).section()).contains("lang:" + i);
      assertThat(recent.parse(MEDIA + "used")).isSameAs(used);
    }

    assertThat(recent.parse(MEDIA + "unused")).isEqualTo(unused).isNotSameAs(unused);
  }
}
