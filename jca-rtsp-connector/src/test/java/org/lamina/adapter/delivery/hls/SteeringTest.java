package org.lamina.adapter.delivery.hls;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lamina.media.hls.Cut;
import org.lamina.media.hls.Rendition;
import org.lamina.media.hls.SegmentName;

class SteeringTest {
  private final Steering steering = new Steering(true, true, 4);

  @Test
  void aBrowserIsLedToAKeyFrameAfterASeekASwitchOrAnAbort() {
    assertThat(ask(0, 4, 0)).isEqualTo(segment(0, 4));
    assertThat(ask(1, 4, 0)).isEqualTo(segment(1, 4));
    assertThat(ask(7, 4, 0)).isEqualTo(segment(7, 4).instead(4, SegmentName.Entry.FRESH));
    assertThat(ask(8, 2, 0)).isEqualTo(segment(8, 2).instead(2, SegmentName.Entry.FRESH));
    steering.brokeOff(segment(8, 2));
    assertThat(ask(9, 2, 0).entry()).isEqualTo(SegmentName.Entry.FRESH);
  }

  @Test
  void aBrowserThatKeepsUpWithARealTimeFillGetsAllLayers() {
    ask(0, 4, 0);
    for (int number = 1; number < 5; number++) {
      heldUp(number - 1, 2 * number);
      assertThat(ask(number, 1, 2 * number).rendition().layers()).isEqualTo(4);
    }
    assertThat(ask(5, 1, 8).rendition().layers()).as("after a segment that was there").isEqualTo(1);
  }

  @Test
  void oneThatFallsBehindGetsWhatItAsksForEvenOnceItHasCaughtUp() {
    ask(0, 4, 0);
    heldUp(0, 2);
    assertThat(ask(1, 2, 4).rendition().layers()).isEqualTo(2);
    heldUp(1, 5);
    assertThat(ask(2, 2, 5)).isEqualTo(segment(2, 2));
  }

  @Test
  void otherPlayersAreLedOnlyWhereNoPictureMayBeLeftOut() {
    var ffmpeg = new Steering(false, true, 4);
    assertThat(ffmpeg.choose(segment(7, 1), true, false, 0)).isEqualTo(segment(7, 1));
    assertThat(ffmpeg.choose(segment(7, 1), false, false, 0).rendition().layers()).isEqualTo(4);
  }

  private SegmentName ask(int number, int layers, int second) {
    return steering.choose(segment(number, layers), true, false, SECONDS.toNanos(second));
  }

  private void heldUp(int number, int untilSecond) {
    steering.waited(segment(number, 4), SECONDS.toNanos(1), SECONDS.toNanos(untilSecond));
  }

  private static SegmentName segment(int number, int layers) {
    return new SegmentName(
        new Rendition(Rendition.Kind.MP4, layers, Rendition.NONE, true),
        number == 0 ? Cut.START : new Cut(2000L * number, 10),
        new Cut(2000L * (number + 1), 10));
  }
}
