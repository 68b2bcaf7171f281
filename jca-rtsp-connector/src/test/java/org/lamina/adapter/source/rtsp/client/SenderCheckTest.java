package org.lamina.adapter.source.rtsp.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lamina.media.Refusal;

class SenderCheckTest {
  private static final int NAMED = 5000;

  private final List<Integer> passed = new ArrayList<>();
  private final List<Refusal> failures = new ArrayList<>();
  private final SenderCheck check =
      new SenderCheck((rtcp, content) -> passed.add(content.readInt()), failures::add);

  @Test
  void anotherPortIsIgnoredOnceTheNamedOneHasSent() {
    check.expect(NAMED);
    media(NAMED, 6000, NAMED, 7000);
    assertThat(passed).containsExactly(NAMED, NAMED);
    assertThat(failures).isEmpty();
  }

  @Test
  void anotherPortThatCameFirstFailsTheSessionOnce() {
    check.expect(NAMED);
    media(6000, NAMED, 6000, NAMED);
    assertThat(passed).containsExactly(6000);
    assertThat(failures).singleElement().asString().contains("another session's packets");
  }

  @Test
  void anOriginBehindANatIsTakenFromWhicheverPortItHas() {
    check.expect(NAMED);
    media(6000, 6000, 7000);
    assertThat(passed).containsExactly(6000, 6000, 7000);
    assertThat(failures).isEmpty();
  }

  @Test
  void mediaMayOvertakeTheAnswerThatNamesItsPort() {
    media(NAMED);
    check.expect(NAMED);
    media(NAMED, 6000);
    assertThat(passed).containsExactly(NAMED, NAMED);
    assertThat(failures).isEmpty();
  }

  @Test
  void aDatagramThatOnlyOpensANatFailsNothing() {
    check.expect(NAMED);
    check.datagram(6000, false, Unpooled.copyInt(0xfeedface));
    media(NAMED);
    assertThat(passed).endsWith(NAMED);
    assertThat(failures).isEmpty();
  }

  private void media(int... ports) {
    for (int port : ports) {
      check.datagram(port, false, Unpooled.copyInt(port, 0, 0, 0));
    }
  }
}
