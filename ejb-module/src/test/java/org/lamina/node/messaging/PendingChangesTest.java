package org.lamina.node.messaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lamina.node.planner.snapshot.CacheChange;

class PendingChangesTest {
  private static final int BATCH_SIZE = 2000;
  private static final CacheChange CHANGE = new CacheChange(new UUID(0, 1), 7);

  private final PendingChanges<CacheChange> pending = new PendingChanges<>(BATCH_SIZE);

  @Test
  void aChangeIsSentOnceAndPendsUntilItIsWritten() {
    pending.note(CHANGE);
    pending.note(CHANGE);
    assertThat(pending.takeUnsent()).containsExactly(CHANGE);
    assertThat(pending.takeUnsent()).isEmpty();
    assertThat(pending.unwrittenBatches()).containsExactly(List.of(CHANGE));
    pending.write(List.of(CHANGE), () -> {});
    assertThat(pending.unwrittenBatches()).isEmpty();
  }

  @Test
  void aChangeThatComesAgainDuringItsWriteIsKept() {
    pending.note(CHANGE);
    pending.write(pending.takeUnsent(), () -> pending.note(CHANGE));
    assertThat(pending.takeUnsent()).containsExactly(CHANGE);
    assertThat(pending.unwrittenBatches()).containsExactly(List.of(CHANGE));
  }

  @Test
  void aChangeWhoseWriteFailsStaysUnwritten() {
    pending.note(CHANGE);
    assertThatThrownBy(
            () ->
                pending.write(
                    pending.takeUnsent(),
                    () -> {
                      throw new IllegalStateException("no database");
                    }))
        .hasMessage("no database");
    assertThat(pending.unwrittenBatches()).containsExactly(List.of(CHANGE));
  }

  @Test
  void splittingLosesNothing() {
    List<CacheChange> changes =
        IntStream.rangeClosed(0, 2 * BATCH_SIZE)
            .mapToObj(block -> new CacheChange(CHANGE.title(), block))
            .toList();
    assertThat(pending.unwrittenBatches()).isEmpty();
    changes.forEach(pending::note);
    List<List<CacheChange>> sent = new ArrayList<>();
    pending.send(sent::add);
    assertThat(sent).hasSize(3);
    assertThat(sent.stream().flatMap(List::stream)).containsExactlyInAnyOrderElementsOf(changes);
  }

  @Test
  void aChangeThatItsQueueRefusesIsSentAgain() {
    pending.note(CHANGE);
    pending.send(
        batch -> {
          throw new IllegalStateException("no broker");
        });
    assertThat(pending.takeUnsent()).containsExactly(CHANGE);
  }
}
