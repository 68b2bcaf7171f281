package org.lamina.node.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class QueueBacklogTest {
  private final QueueBacklog backlog = new QueueBacklog();

  @Test
  void theWaitEndsWithTheLastArrival() throws InterruptedException {
    backlog.add();
    backlog.add();
    backlog.remove();
    assertThat(backlog.awaitEmpty(Duration.ofMillis(1))).isFalse();

    new Thread(backlog::remove).start();

    assertThat(backlog.awaitEmpty(Duration.ofDays(1))).isTrue();
  }

  @Test
  void aRecordMayArriveBeforeItsSenderHasCountedIt() throws InterruptedException {
    backlog.remove();
    backlog.add();

    assertThat(backlog.awaitEmpty(Duration.ZERO)).isTrue();
  }
}
