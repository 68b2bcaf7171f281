package org.lamina.adapter.delivery.rtsp.congestion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FairSharesTest {
  private final FairShares network = new FairShares();

  @Test
  void whatOneCannotUseIsSharedEquallyByTheOthers() {
    var small = network.admit(new TitleRate(10, 100), 900).orElseThrow();
    var large = network.admit(new TitleRate(50, 1000), 900).orElseThrow();
    var larger = network.admit(new TitleRate(80, 5000), 900).orElseThrow();
    assertThat(Stream.of(small, large, larger).map(share -> Math.round(share.rate())))
        .containsExactly(100L, 400L, 400L);
    larger.leave();
    assertThat(large.rate()).isCloseTo(800, within(0.1));
  }

  @Test
  void aNewcomerCannotTakeWhatOthersNeedAtTheLeast() {
    var evidence = network.admit(new TitleRate(700, 700), 900).orElseThrow();
    assertThat(network.admit(new TitleRate(250, 1000), 900)).isEmpty();
    assertThat(network.admit(TitleRate.UNKNOWN, 900)).isEmpty();
    assertThat(network.admit(new TitleRate(150, 1000), 900).orElseThrow().rate())
        .isCloseTo(200, within(0.1));
    assertThat(evidence.rate()).isCloseTo(700, within(0.1));
  }

  @Test
  void aLoweredTotalHoldsEvenAgainstTheLeast() {
    var first = network.join(new TitleRate(300, 1000), 900);
    var second = network.join(new TitleRate(300, 1000), 900);
    first.claim(1, new TitleRate(300, 1000), 400);
    assertThat(first.rate() + second.rate()).isCloseTo(400, within(0.1));
  }
}
