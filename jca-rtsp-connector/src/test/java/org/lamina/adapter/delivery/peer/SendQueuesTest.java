package org.lamina.adapter.delivery.peer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.peer.FetchBody;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;

class SendQueuesTest {
  private final SendQueues queues = new SendQueues();

  @Test
  void aMissGoesFirstAndNothingGoesTwice() {
    request(0, List.of(9), List.of(1, 9, 2));

    assertThat(sendAll()).containsExactly(9, 1, 2);
  }

  @Test
  void aNewPrefetchReplacesTheOld() {
    request(0, List.of(), List.of(1, 2, 3));
    request(0, List.of(), List.of(7, 3));

    assertThat(queues.contains(segment(1))).isFalse();
    assertThat(sendAll()).containsExactly(7, 3);
  }

  @Test
  void whatWasOnItsWayWhenARequestWasWrittenIsNotSentAgain() {
    request(0, List.of(), List.of(1, 2));
    sendAll();
    request(0, List.of(1), List.of(2, 3));

    assertThat(sendAll()).containsExactly(3);
  }

  @Test
  void whatThePeerHasSeenEndAndStillWantsIsSentAgain() {
    request(0, List.of(), List.of(1, 2));
    sendAll();
    request(1, List.of(), List.of(1, 2));

    assertThat(sendAll()).containsExactly(1);
  }

  private void request(long seen, List<Integer> misses, List<Integer> prefetches) {
    queues.replace(
        new FetchBody(
            seen,
            null,
            misses.stream().map(SendQueuesTest::segment).toList(),
            prefetches.stream().map(SendQueuesTest::segment).toList()));
  }

  private List<Integer> sendAll() {
    List<Integer> sent = new ArrayList<>();
    while (queues.next().isPresent()) {
      SegmentId segment = queues.next().orElseThrow();
      sent.add(segment.block().number());
      queues.end(segment);
    }
    return sent;
  }

  private static SegmentId segment(int block) {
    return new SegmentId(new BlockId(new UUID(1, 2), block), 0);
  }
}
