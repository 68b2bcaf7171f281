package org.lamina.adapter.source.origin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.media.Refusal;

class ViaHeaderTest {
  private static final URI PEER = URI.create("rtsp://127.0.0.1:7/videos");
  private static final URI OTHER = URI.create("rtsp://127.0.0.1:8/videos");

  @Test
  void aRequestThatHasComeRoundIsRefused() throws Refusal {
    ViaHeader first = node();
    ViaHeader second = node();
    Headers back = second.headers(OTHER, second.hops(first.headers(OTHER, List.of(), true)), true);

    assertThat(node().hops(back)).hasSize(2);
    assertThatThrownBy(() -> first.hops(back))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("loop");
  }

  @Test
  void aChainOfEightNodesIsTakenForALoop() throws Refusal {
    Headers request = new Headers();
    for (int passed = 0; passed < 8; passed++) {
      ViaHeader node = node();
      request = node.headers(OTHER, node.hops(request), true);
    }
    Headers ninth = request;

    assertThatThrownBy(() -> node().hops(ninth))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("loop");
  }

  @Test
  void onlyLaminaNodesCountAsHops() throws Refusal {
    Headers request =
        new Headers().add("Via", "RTSP/1.0 proxy.example, RTSP/1.0 lamina-0123abcd-4567");

    assertThat(node().headers(PEER, List.of(), false).first("Lamina-Pass")).isEmpty();
    assertThat(node().headers(OTHER, node().hops(request), true).first("Via").orElseThrow())
        .matches("RTSP/1.0 lamina-0123abcd-4567, RTSP/1.0 lamina-[0-9a-f]{8}-[0-9a-f]{4}");
  }

  @Test
  void onlyThePeerIsShownItsPass() {
    assertThat(node().headers(PEER, List.of(), true).first("Lamina-Pass")).contains("pass");
    assertThat(node().headers(PEER, List.of(), false).first("Lamina-Pass")).isEmpty();
    assertThat(node().headers(OTHER, List.of(), true).first("Lamina-Pass")).isEmpty();
  }

  private static ViaHeader node() {
    return new ViaHeader(url -> Optional.of("pass").filter(pass -> url.equals(PEER)));
  }
}
