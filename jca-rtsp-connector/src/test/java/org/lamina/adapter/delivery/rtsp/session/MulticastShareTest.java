package org.lamina.adapter.delivery.rtsp.session;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.PathFit;
import org.lamina.adapter.api.WaitStats;
import org.lamina.media.time.MediaTime;

class MulticastShareTest {
  private long seconds = 10;
  private final MulticastShare member = new MulticastShare(this::group);

  @Test
  void aMemberHasWhatTheGroupWasSentWhileItPlayed() {
    assertThat(member.delivery().fit()).isEqualTo(PathFit.UNKNOWN);
    member.play();
    seconds += 2;
    member.play();
    seconds += 1;
    member.pause();
    seconds += 50;
    assertThat(member.delivery().bytes()).isEqualTo(3000);
    assertThat(member.delivery().playing()).isFalse();

    member.play();
    seconds += 4;
    DeliveryStats seen = member.delivery();
    assertThat(seen.bytes()).isEqualTo(7000);
    assertThat(seen.fit().pictures()).isEqualTo(175);
    assertThat(seen.experience().playedMicros()).isEqualTo(7_000_000);
    assertThat(seen.playing()).isTrue();
  }

  private DeliveryStats group() {
    return new DeliveryStats(
        "udp",
        true,
        MediaTime.ofMillis(1000 * seconds),
        1000 * seconds,
        0,
        new PathFit("", 8000, null, null, 0, 4, 25 * seconds, 0, 0),
        0,
        new WaitStats(5L, 0, 0, 1_000_000 * seconds, 0));
  }
}
