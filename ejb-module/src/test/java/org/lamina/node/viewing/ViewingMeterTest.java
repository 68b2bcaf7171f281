package org.lamina.node.viewing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.PathFit;
import org.lamina.adapter.api.WaitStats;
import org.lamina.media.time.MediaTime;
import org.lamina.node.count.Count;
import org.lamina.node.count.Counters;
import org.lamina.node.count.Counts;
import org.lamina.node.count.Subject;

class ViewingMeterTest {
  private final Counters counters = new Counters();

  @Test
  void eachByteCountsOnceInWhateverOrderTheTotalsCome() {
    var meter = new ViewingMeter(counters, "o", false, "branch");
    for (long bytes : new long[] {100, 300, 200, 300}) {
      meter.read(delivery(bytes));
    }
    Map<Subject, Counts> counts = counters.take();
    assertThat(counts.get(new Subject.Origin("o")).get(Count.DELIVERED)).isEqualTo(300);
    assertThat(counts.get(new Subject.Origin("o")).get(Count.CACHED)).isEqualTo(150);
    assertThat(counts.get(Subject.NODE).get(Count.VIEWINGS)).isEqualTo(1);
    assertThat(counts.get(Subject.NODE).get(Count.STARTUP_MICROS)).isEqualTo(70);
  }

  @Test
  void aRelayForAnotherMemberIsOnlyPeerTraffic() {
    new ViewingMeter(counters, "o", false, "@b").read(delivery(100));
    Map<Subject, Counts> counts = counters.take();
    assertThat(counts).containsOnlyKeys(new Subject.Peer("@b"));
    assertThat(counts.get(new Subject.Peer("@b")).get(Count.SENT)).isEqualTo(100);
  }

  @Test
  void theLibrarysBytesAreToldApart() {
    new ViewingMeter(counters, "library", true, null).read(delivery(100));
    assertThat(counters.take().get(new Subject.Origin("library")).get(Count.LIBRARY_DELIVERED))
        .isEqualTo(100);
  }

  private static DeliveryStats delivery(long bytes) {
    return new DeliveryStats(
        "tcp",
        true,
        MediaTime.ZERO,
        bytes,
        bytes / 2,
        PathFit.UNKNOWN,
        0,
        new WaitStats(70L, 0, 0, 0, 0));
  }
}
