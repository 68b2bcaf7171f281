package org.lamina.media.sdp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.lamina.media.Refusal;
import org.lamina.media.title.Description;
import org.lamina.media.title.Validity;

class ParsedDescriptionsTest {
  private static final String MEDIA =
      "a=tool:"
          + "x".repeat(1000)
          + "\r\nm=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\na=lang:";

  @Test
  void aTextInUseIsParsedOnceAndOthersAreKeptUpToABound() throws Refusal {
    int fitting = Sdp.PARSED_CHARACTERS / MEDIA.length();
    Sdp used = of("used");
    List<Sdp> others = new ArrayList<>();

    for (int i = 0; i < 2 * fitting; i++) {
      assertThat(of("used")).isSameAs(used);
      others.add(of("" + i));
      assertThat(others.get(i).tracks().get(0).section()).contains("lang:" + i);
    }

    Set<Sdp> parses = Collections.newSetFromMap(new IdentityHashMap<>());
    parses.addAll(others);
    int kept = 0;
    for (int i = 0; i < others.size(); i++) {
      Sdp again = of("" + i);
      assertThat(again).isEqualTo(others.get(i));
      kept += parses.contains(again) ? 1 : 0;
    }
    assertThat(kept).isLessThanOrEqualTo(fitting);
  }

  private static Sdp of(String language) throws Refusal {
    return Sdp.of(new Description(MEDIA + language, null, Validity.NONE));
  }
}
